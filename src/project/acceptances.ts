// Reads `accept:` in the config. Each entry keeps its line, since warnings about it come only after the scan.
import type { ErrorObject } from 'ajv';
import { suggest } from '../base/did-you-mean.js';
import { asList, asText, Mapping, Sequence, type Value } from '../yaml/values.js';
import { typeErrorOf, VALUE_TYPES, type Acceptance } from './options/value-types.js';

type Refuse = (line: number, message: string) => never;

const KEYS = ['file', 'task', 'line', 'reason'];
const ADVICE: Readonly<Record<string, string>> = {
  file: "needs a file: the path of the task's playbook or task file, from the project's root.",
  task: "needs a task with the task's name, or a line with the line where the task starts.",
  line: 'has a line that is not a whole number above 0.',
  reason: 'needs a reason: a text that says why the task may stay uncounted.',
};

export function readAcceptances(value: Value, line: number, refuse: Refuse): Acceptance[] {
  return asList(value).map((item, index) => {
    const configLine = (value instanceof Sequence ? value.lines[index] : undefined) ?? line;
    if (!(item instanceof Mapping)) return refuse(configLine, `accept must be ${VALUE_TYPES.acceptances[1]}.`);
    const entry = Object.fromEntries([...item].map(([key, each]) => [key, fieldOf(key, each)]));
    const error = typeErrorOf('acceptances', [entry]);
    if (error) refuse(...explain(error, item, configLine));
    return { ...entry, configLine } as Acceptance;
  });
}

/** A blank or a value of the wrong shape becomes null, which the schema refuses. */
function fieldOf(key: string, value: Value): string | number | null {
  const text = asText(value)?.trim() || null;
  return key === 'line' && /^\d+$/.test(text ?? '') ? Number(text) : text;
}

function explain({ params, instancePath }: ErrorObject, entry: Mapping, line: number): [number, string] {
  const { missingProperty } = params as { missingProperty?: string };
  // A misspelt key is the likeliest cause of a missing one, so it is named first.
  const stray = [...entry.keys()].find((key) => !KEYS.includes(key));
  if (stray !== undefined)
    return [entry.lineOf(stray), `${stray} is not a valid key in an entry under accept:.${suggest(stray, KEYS)}`];
  const key = missingProperty ?? instancePath.split('/')[2] ?? 'task';
  return [entry.has(key) ? entry.lineOf(key) : line, `This accept: entry ${ADVICE[key]}`];
}
