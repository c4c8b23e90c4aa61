import { parseExactly } from '../awx/exact-json.js';
import { PlaygraphError } from '../base/errors.js';
import { isObject, type Json, type JsonObject } from '../base/json.js';
import { parseYaml } from '../yaml/parse.js';
import { toExactJson } from '../yaml/values.js';

const HOST_LINE = /^(?:(?:ok|changed|fatal|failed): \[[^\]]*\]|\S+ \| [A-Z]+!?)(?:.* )?=>(?= |$)/;
// eslint-disable-next-line no-control-regex -- pasted output keeps its colours
const COLOUR = /\x1b\[[\d;]*m/g;

/** The module results in JSON, YAML, or text pasted from `ansible-playbook -v`. */
export function parseResults(given: string, shown: string): JsonObject[] {
  const text = given.replace(COLOUR, '');
  const pasted = pastedResults(text);
  const values = pasted.length > 0 ? pasted : [{ text, line: 1 }];
  return values.flatMap(({ text: each, line }) => {
    const value = parseValue(each, (at, message) => new PlaygraphError(`${shown}:${line + at - 1}: ${message}`));
    const results = Array.isArray(value) ? value : [value];
    if (results.length > 0 && results.every(isObject)) return results;
    throw new PlaygraphError(
      `${shown} holds no module result. Give a JSON or YAML object, or the output of ansible-playbook -v.`,
    );
  });
}

function parseValue(text: string, error: (line: number, message: string) => Error): Json {
  try {
    return parseExactly(text) as Json;
  } catch {
    const { value, problems } = parseYaml(text);
    const invalid = problems.find(({ severity }) => severity === 'error');
    if (invalid) throw error(invalid.line ?? 1, invalid.message);
    return toExactJson(value);
  }
}

/** What follows each `ok: [host] =>`: JSON on that line or over several, or indented YAML. */
function pastedResults(text: string): { text: string; line: number }[] {
  const lines = text.split('\n');
  return lines.flatMap((line, index) => {
    // An item's label may hold `=>` too, so the result starts at the last one that is outside it.
    const start = line.search(/=> \{(?:"|\s*$|\})/);
    const head = HOST_LINE.exec(start < 0 ? line : line.slice(0, start + 2));
    if (!head) return [];
    const rest = line.slice(head[0].length).trim();
    let end = index + 1;
    while (/^(\s|\}|$)/.test(lines[end] ?? 'x')) end++;
    const below = lines.slice(index + 1, end).join('\n');
    if (rest.startsWith('{')) return { text: rest === '{' ? `{\n${below}` : rest, line: index + 1 };
    return below.trim() === '' ? [] : { text: `\n${below}`, line: index + 1 };
  });
}

export function isLoopSummary({ results }: JsonObject): boolean {
  return (
    Array.isArray(results) && results.some((item) => isObject(item) && ('ansible_loop_var' in item || 'item' in item))
  );
}

/** The events that a registered result stood for: a loop gives one for each item, then its summary. */
export function eventsOf(result: JsonObject): JsonObject[] {
  return isLoopSummary(result) ? [...(result.results as Json[]).filter(isObject), result] : [result];
}

/** Whether a registered result is that of a task that failed or was skipped. */
export const hasFailed = ({ failed, skipped }: JsonObject): boolean => failed === true || skipped === true;
