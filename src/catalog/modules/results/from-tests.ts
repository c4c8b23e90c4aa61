import { join } from 'node:path';
import { BLOCK_SECTIONS } from '../../../content/keywords.js';
import type { Files } from '../../../source/files.js';
import { readYaml } from '../../../yaml/parse.js';
import { asList, asMapping, asText, asTexts, dig, type Value } from '../../../yaml/values.js';
import { fieldOf, UNKNOWN, type InferredShape } from './inferred-shape.js';

/** An assertion that a value is not there shows nothing of it. */
const DENIES = /\b(not defined|undefined|not in|default\(|is none| or )/;
const STEP = /\.([A-Za-z_]\w*)\b(?!\()|\[["']([^"']+)["']\]|\[-?\d+\]|\.\d+/y;

/** The fields that a collection's integration tests for a module assert on its registered result. */
export function resultOfTests(files: Files, home: string, name: string): InferredShape | undefined {
  const targets = join(home, 'tests', 'integration', 'targets');
  const stem = name.replace(/_(info|facts)$/, '');
  const paths = files
    .names(targets)
    .filter((target) => target === name || target.endsWith(stem))
    .flatMap((target) => {
      const tasks = join(targets, target, 'tasks');
      return files
        .names(tasks)
        .filter((file) => /\.ya?ml$/.test(file))
        .map((file) => join(tasks, file));
    });
  const found = paths
    .filter((path) => files.read(path).text?.includes(`${name}:`))
    .flatMap((path) => assertedIn(readYaml(files, path).value, name, new Set()));
  return found.length > 0 ? found.reduce(joined) : undefined;
}

/** `registered` holds the names that now stand for a result of the module. */
function assertedIn(tasks: Value | undefined, name: string, registered: Set<string>): InferredShape[] {
  return asList(tasks).flatMap((item) => {
    const task = asMapping(item);
    if (!task) return [];
    const keys = [...task.keys()];
    const register = asText(task.get('register')) ?? '';
    const isOurs =
      keys.some((key) => key === name || key.endsWith(`.${name}`)) &&
      !keys.some((key) => /^(loop|with_\w+|async)$/.test(key));
    if (isOurs && /^\w+$/.test(register)) registered.add(register);
    else registered.delete(register);
    const conditions = asTexts(dig(task.get('assert') ?? task.get('ansible.builtin.assert'), 'that')).filter(
      (each) => !DENIES.test(each),
    );
    const own = conditions.flatMap((text) =>
      [...text.matchAll(/(?<![\w.'"])\w+(?=[.[])/g)].flatMap((match) =>
        registered.has(match[0]) ? pathAt(text, match.index + match[0].length) : [],
      ),
    );
    return [
      ...own.filter(({ kind }) => kind === 'dict'),
      ...BLOCK_SECTIONS.flatMap((section) => assertedIn(task.get(section), name, registered)),
    ];
  });
}

function pathAt(text: string, offset: number): InferredShape {
  STEP.lastIndex = offset;
  const step = STEP.exec(text);
  if (!step) return UNKNOWN;
  const [key, rest] = [step[1] ?? step[2], pathAt(text, STEP.lastIndex)];
  return key === undefined ? { kind: 'list', item: rest } : { kind: 'dict', fields: { [key]: rest } };
}

/** Two accounts of one value, as one. Where they differ the first is taken. */
export function joined(first: InferredShape, second: InferredShape): InferredShape {
  if (first.kind === 'unknown') return { ...second, isOptional: first.isOptional };
  if (first.kind !== second.kind) return first;
  if (first.kind === 'list') return { ...first, item: joined(first.item ?? UNKNOWN, second.item ?? UNKNOWN) };
  if (first.kind !== 'dict') return first;
  const more = Object.entries(second.fields ?? {}).filter(
    ([name]) => !/^(changed|failed|skipped|msg|invocation|warnings|diff|resource_actions)$/.test(name),
  );
  return {
    ...first,
    isClosed: first.isClosed && more.every(([name]) => fieldOf(first, name)),
    fields: {
      ...first.fields,
      ...Object.fromEntries(more.map(([name, value]) => [name, joined(fieldOf(first, name) ?? UNKNOWN, value)])),
    },
  };
}
