import { parseYaml } from '../yaml/parse.js';
import type { Value } from '../yaml/values.js';

const CONSTANTS = new Map<string, Value>([
  ['True', true],
  ['False', false],
  ['None', null],
]);
const NUMBER = /^[-+]?(0+|[1-9]\d*(_\d+)*|(\d+\.\d*|\.\d+|\d+(?=e))(e[-+]?\d+)?|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;

/** Ansible reads a value as a Python literal if it is one, and else as text. Undefined for a literal of a rare form. */
export function iniValue(written: string): Value | undefined {
  const masked = written.replace(STRING, (text) => '"'.repeat(text.length));
  const shape = masked.replace(/#.*/s, '').trimEnd();
  const text = written.slice(0, shape.length);
  if (CONSTANTS.has(text)) return CONSTANTS.get(text);
  if (NUMBER.test(text)) return Number(text.replace(/^[-+]|_/g, '')) * (text.startsWith('-') ? -1 : 1);
  const strings = text.match(STRING) ?? [];
  if (strings[0] === text) return text.includes('\\') ? undefined : text.slice(1, -1);
  const words = text
    .replace(STRING, ' ')
    .split(/[\s,:[\]{}()]+/)
    .filter(Boolean);
  const isLiteral = words.every((word) => CONSTANTS.has(word) || NUMBER.test(word));
  if (!isLiteral || !/^[[{("']|^[^:\s]*,/.test(text) || text.startsWith('{{')) return written;
  // These lists and dictionaries mean the same in YAML.
  return /^[[{]/.test(text) && !/None|[(\\]/.test(text) ? parseYaml(text).value : undefined;
}

/** The words of a host's line, as a POSIX shell splits them. A `#` outside quotes ends it, even within a word. */
export function hostLineWords(line: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  for (const [piece] of line.matchAll(/"(?:[^"\\]|\\.)*"|'[^']*'|\\.|./g)) {
    if (piece === '#') break;
    if (/^\s$/.test(piece)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      word = (word ?? '') + unquoted(piece);
    }
  }
  return word === undefined ? words : [...words, word];
}

function unquoted(piece: string): string {
  if (piece.length === 1) return piece;
  if (piece.startsWith('\\')) return piece.slice(1);
  return piece.startsWith('"') ? piece.slice(1, -1).replace(/\\(["\\])/g, '$1') : piece.slice(1, -1);
}
