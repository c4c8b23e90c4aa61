import type { Event } from 'js-yaml';
import { limitName, type Limits } from '../base/limits.js';
import { onDemand } from '../base/package.js';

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

/** Each repair costs a parse, so the characters parsed for one file are bounded. */
const REPAIR_BUDGET = 100_000_000;
const PADDING = ' '.repeat(32);

/**
 * Parses YAML as Ansible's libyaml does. It accepts two things that the spec forbids: lines of a quoted scalar or a
 * flow collection at any indentation, and a comment with no space before it. Adding spaces mends both, and changes
 * neither a value nor a line number. The events' offsets refer to the text that is returned.
 */
export function readEvents(original: string, limits: Limits): { events: Event[]; text: string } {
  const { parseEvents, YAMLException } = jsYaml();
  let text = original;
  let runStart = 0;
  let lastRepair = -Infinity;
  for (let spent = 0; ; spent += text.length) {
    try {
      return { events: parseEvents(text, { maxDepth: limits.depth + 2 }), text };
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const { position = 0, line: index = 0 } = error.mark ?? {};
      const line = index + 1;
      if (error.reason.includes('maxDepth')) throw tooDeep(line, limits);
      const repaired = spent < REPAIR_BUDGET ? repair(text, position, error.reason) : undefined;
      const continuesRun = line - lastRepair <= 2;
      if (repaired === undefined) {
        const hint = continuesRun ? ` A quote or bracket on or before line ${runStart} may be unclosed.` : '';
        throw new YamlError('yaml-syntax', line, `This is not valid YAML: ${error.reason}.${hint}`);
      }
      if (!continuesRun) runStart = index;
      [text, lastRepair] = [repaired, line];
    }
  }
}

function repair(text: string, position: number, reason: string): string | undefined {
  if (reason === 'deficient indentation') {
    const start = text.lastIndexOf('\n', position - 1) + 1;
    if (position >= text.length || /^(---|\.\.\.)(\s|$)/.test(text.slice(start, start + 4))) return undefined;
    return text.slice(0, start) + PADDING + text.slice(start);
  }
  if (text[position] === '#' && /["'[\]{},|>+\d-]/.test(text.charAt(position - 1))) {
    return `${text.slice(0, position)} ${text.slice(position)}`;
  }
  return undefined;
}
