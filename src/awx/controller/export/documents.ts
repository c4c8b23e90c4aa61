import type { Limits } from '../../../base/limits.js';
import type { Text } from '../../../base/text.js';
import { parseText, parseYaml, type Document } from '../../../yaml/parse.js';

const MARKER = /^(---|\.\.\.)(?=\s|$)/;
const CONTENT = /^(?!%)\s*[^\s#]/;

interface Part {
  /** The number of lines before it. */
  readonly start: number;
  readonly lines: string[];
}

/**
 * Every document of a file, with the file's own line numbers. Ansible takes only files of one, but exporters and `cat`
 * make others. `isSplit` says that this is such a file.
 */
export function documentsOf(text: Text, limits: Limits): { documents: Document[]; isSplit: boolean } {
  const whole = parseText(text, limits);
  const parts = whole.problems.some(({ severity }) => severity === 'error') ? partsOf(whole.text) : [];
  if (parts.length < 2) return { documents: [whole], isSplit: false };
  const documents = joined(parts).map(({ start, lines }) => parseYaml('\n'.repeat(start) + lines.join('\n'), limits));
  return { documents, isSplit: true };
}

/** A marker at the start of a line ends a document wherever it stands, so no parser is needed to find them. */
function partsOf(text: string): Part[] {
  const parts: Part[] = [{ start: 0, lines: [] }];
  for (const [start, line] of text.split('\n').entries()) {
    if (MARKER.test(line)) parts.push({ start, lines: [line.slice(3).trimStart()] });
    else parts.at(-1)?.lines.push(line.startsWith('%') ? '' : line);
  }
  return parts.filter(({ lines }) => lines.some((line) => CONTENT.test(line)));
}

/** An exporter may end the document after each item of a list. What follows is then the rest of that list. */
function joined(parts: readonly Part[]): Part[] {
  const documents: Part[] = [];
  for (const part of parts) {
    const earlier = documents.at(-1);
    if (!earlier || !continues(earlier, part)) {
      documents.push(part);
      continue;
    }
    while (earlier.start + earlier.lines.length < part.start) earlier.lines.push('');
    for (const line of part.lines) earlier.lines.push(line);
  }
  return documents;
}

function continues(earlier: Part, { lines }: Part): boolean {
  const [first = '', last] = [lines.find((line) => CONTENT.test(line)), earlier.lines.findLast(isAtMargin)];
  if (last === undefined || !/^\s*-\s/.test(first)) return false;
  return /^\s/.test(first) || /^-\s|:\s*$/.test(last);
}

function isAtMargin(line: string): boolean {
  return /^[^\s#]/.test(line);
}
