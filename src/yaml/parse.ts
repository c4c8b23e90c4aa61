import { problem, type Problem } from '../base/diagnostics.js';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import type { Text } from '../base/text.js';
import type { Files } from '../source/files.js';
import { Composer } from './compose.js';
import { readYamlEvents, tooDeep, YamlError } from './events.js';
import { parseQuickly } from './quick/parser.js';
import type { Value } from './values.js';

export interface Document {
  /** Undefined when the file could not be read at all; null when it is empty. */
  readonly value: Value | undefined;
  readonly text: string;
  readonly problems: readonly Problem[];
}

/** Reads YAML as Ansible does. Bad input gives problems, never an exception. */
export function parseYaml(text: string, limits: Limits = DEFAULT_LIMITS): Document {
  if (text.startsWith('$ANSIBLE_VAULT;')) {
    const message = 'This file is encrypted with Ansible Vault, so it was not read.';
    return { value: undefined, text: '', problems: [problem('error', 'file-vault', 1, message)] };
  }
  const value = parseQuickly(text, limits.depth);
  return value === undefined ? parseFully(text, limits) : { value, text, problems: [] };
}

/** Takes all of YAML, and says what is wrong with it. */
export function parseFully(text: string, limits: Limits): Document {
  try {
    const parsed = readYamlEvents(text, limits);
    const composer = new Composer(parsed.events, parsed.text, limits);
    return { value: composer.document(), text, problems: composer.problems };
  } catch (error) {
    // A raised depth limit can outrun the stack.
    const cause = error instanceof RangeError ? tooDeep(1, limits) : error;
    if (!(cause instanceof YamlError)) throw cause;
    return { value: undefined, text, problems: [problem('error', cause.code, cause.line, cause.message)] };
  }
}

export function parseText({ text, problems }: Text, limits: Limits): Document {
  if (text === undefined) return { value: undefined, text: '', problems };
  const document = parseYaml(text, limits);
  return problems.length === 0 ? document : { ...document, problems: [...problems, ...document.problems] };
}

export function readYaml(files: Files, path: string): Document {
  return parseText(files.read(path), files.limits);
}
