import type { Event } from 'js-yaml';
import { limitName, type Limits } from '../base/limits.js';
import { onDemand } from '../base/package.js';
import { secretKindOf, WITHHELD } from '../base/secret-names.js';

/** Only what the quick parser leaves needs it. */
export const jsYaml = onDemand<typeof import('js-yaml')>('js-yaml');

/** YAML that can't be read any further. */
export class YamlError extends Error {
  constructor(
    readonly code: 'yaml-syntax' | 'limit-exceeded',
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

export function tooDeep(line: number, limits: Limits): YamlError {
  return new YamlError('limit-exceeded', line, `The YAML is nested deeper than ${limitName('depth', limits)}.`);
}

/** A password without quotes that starts with `!` or `*` is read as a tag or an alias, which a message must not quote then. */
export function quotable(name: string, text: string, offset: number): string {
  const line = text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset).slice(-300);
  const key = /([\w.-]+)["']?:\s+\S*$/.exec(line)?.[1];
  return key !== undefined && secretKindOf(key) ? WITHHELD : name;
}

/** Each repair costs a parse, so the characters parsed for one file are bounded. */
const REPAIR_BUDGET = 100_000_000;
const PADDING = ' '.repeat(32);

/**
 * Parses YAML as Ansible's libyaml does. It accepts two things that the spec forbids: lines of a quoted scalar or a
 * flow collection at any indentation, and a comment with no space before it. Adding spaces mends both, and changes
 * neither a value nor a line number. The events' offsets refer to the text that is returned.
 */
export function readYamlEvents(original: string, limits: Limits): { events: Event[]; text: string } {
  const { parseEvents, YAMLException } = jsYaml();
  let text = original;
  let runStart = 0;
  let lastRepair = -Infinity;
  for (let spent = 0; ; spent += text.length >> 4) {
    try {
      return { events: parseEvents(text, { maxDepth: limits.depth + 2 }), text };
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const { position = 0, line: index = 0 } = error.mark ?? {};
      const line = index + 1;
      if (error.reason.includes('maxDepth')) throw tooDeep(line, limits);
      const repaired = spent < REPAIR_BUDGET ? repair(text, position, error.reason, limits) : undefined;
      const continuesRun = line - lastRepair <= 2;
      if (repaired === undefined) {
        const hint = continuesRun ? ` A quote or bracket on or before line ${runStart} may be unclosed.` : '';
        const reason = error.reason.replace(/(?<=characters: |is malformed: |tag handle ).*/, (name) =>
          quotable(name, text, position),
        );
        throw new YamlError('yaml-syntax', line, `This is not valid YAML: ${reason}.${hint}`);
      }
      if (!continuesRun) runStart = index;
      spent += position * 2;
      [text, lastRepair] = [repaired.text, line + repaired.lines - 1];
    }
  }
}

function repair(
  text: string,
  position: number,
  reason: string,
  limits: Limits,
): { text: string; lines: number } | undefined {
  if (reason === 'deficient indentation') {
    const start = text.lastIndexOf('\n', position - 1) + 1;
    const rest = text.slice(start, endOfOpenValue(text, start, limits));
    const mark = rest.search(/^(---|\.\.\.)(\s|$)/m);
    if (position >= text.length || mark === 0) return undefined;
    const lines = (mark < 0 ? rest : rest.slice(0, mark - 1)).split('\n');
    const padded = lines.map((line) => PADDING + line).join('\n');
    return {
      text: text.slice(0, start) + padded + text.slice(start + padded.length - PADDING.length * lines.length),
      lines: lines.length,
    };
  }
  if (text[position] === '#' && /["'[\]{},|>+\d-]/.test(text.charAt(position - 1))) {
    return { text: `${text.slice(0, position)} ${text.slice(position)}`, lines: 1 };
  }
  return undefined;
}

/** How far the quoted scalar or flow collection that is open at a line's start surely reaches, so that one repair serves for all of it. */
function endOfOpenValue(text: string, start: number, limits: Limits): number {
  const { parseEvents, YAMLException } = jsYaml();
  let open = '';
  try {
    parseEvents(text.slice(0, start).trimEnd(), { maxDepth: limits.depth + 2 });
  } catch (error) {
    if (error instanceof YAMLException) open = /(single|double) quoted|flow collection/.exec(error.reason)?.[0] ?? '';
  }
  const tokens = TOKENS.get(open);
  let depth = 0;
  if (tokens) tokens.lastIndex = start;
  for (let token = tokens?.exec(text); token; token = tokens?.exec(text)) {
    if (/^[[{]$/.test(token[0])) depth++;
    else if (token[0].length === 1 && (/["'#]/.test(token[0]) || --depth < 0)) return token.index + 1;
  }
  return tokens ? text.length : start + 1;
}

/** What may end each kind of value, and the longer tokens that hide such a character. */
const TOKENS = new Map([
  ['double quoted', /\\[^]|"/g],
  ['single quoted', /''|'/g],
  ['flow collection', /(?<=[\s,[{:])(?:"[^"\\\n[\]{}]*"|'[^'\n[\]{}]*')|["'#[\]{}]/g],
]);
