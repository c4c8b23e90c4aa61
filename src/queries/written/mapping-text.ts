// A YAML mapping cut into the text of each entry, so that one can be changed while the others keep every byte.
import { isMap, isNode, parseDocument } from 'yaml';
import { compareText } from '../../base/order.js';

export interface EntryText {
  readonly key: string;
  /** From the comments directly above the key to the next entry. */
  readonly text: string;
}

export interface MappingText {
  readonly head: string;
  readonly entries: readonly EntryText[];
}

/** The text must be valid YAML. A mapping in flow style, or one that ends its document, is first written as a block. */
export function splitMapping(given: string): MappingText {
  const text = asBlock(given).replace(/(?<=[^\n])$/, '\n');
  const { contents } = parseDocument(text, { uniqueKeys: false });
  const starts = (isMap(contents) ? contents.items : []).map(({ key }) => {
    const line = text.lastIndexOf('\n', isNode(key) ? key.range[0] : 0) + 1;
    const comments = /(?<=\n)(#.*\n)+$/.exec(text.slice(0, line));
    // Comments that run up from the first key to the start of the file belong to the file.
    const isOwn = comments && !/^(#.*\n|---.*\n)*$/.test(text.slice(0, line));
    return { key: String(key), start: isOwn ? comments.index : line };
  });
  return {
    head: text.slice(0, starts[0]?.start).replace(/^\{\} *\n?/m, ''),
    entries: starts.map(({ key, start }, index) => ({ key, text: text.slice(start, starts[index + 1]?.start) })),
  };
}

function asBlock(text: string): string {
  const document = parseDocument(text, { uniqueKeys: false });
  const { contents, directives } = document;
  if (!isMap(contents)) return text.replace(/^\[\]/m, '{}');
  const isIndented = /[ \t]/.test(text[contents.range[0] - 1] ?? '');
  if (!contents.flow && !directives.docEnd && !isIndented) return text;
  [contents.flow, directives.docEnd] = [false, false];
  return document.toString({ lineWidth: 0 });
}

export function joinMapping({ head, entries }: MappingText): string {
  const body = entries.map(({ text }) => text).join('') || '{}\n';
  return (head + body).replace(/\n+$/, '\n');
}

/** Adds an entry before the first with a later key. No other moves, since an alias must stay after its anchor. */
export function withEntry(entries: readonly EntryText[], { key, text }: EntryText, gap: string): EntryText[] {
  const spaced = (each: string): string => (each.endsWith(`\n${gap}`) ? each : each + gap);
  const later = /\*\w/.test(text) ? -1 : entries.findIndex((entry) => compareText(entry.key, key) > 0);
  const at = later < 0 ? entries.length : later;
  return entries
    .map((entry, index) => (index === at - 1 ? { ...entry, text: spaced(entry.text) } : entry))
    .toSpliced(at, 0, { key, text: spaced(text) });
}

export const commentedOut = (lines: readonly string[]): string =>
  lines.map((line) => (/^\s*#/.test(line) ? `${line.trim()}\n` : `# ${line}`.trimEnd() + '\n')).join('');

/** The comments of some YAML or jq that another text lacks, each on a line of its own. */
export function commentsMissingFrom(text: string, source: string): string {
  const comments = new Set(source.match(/(?<=^|\s)#.*\S/gm));
  return commentedOut([...comments].filter((comment) => !text.includes(comment)));
}
