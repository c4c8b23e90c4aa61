import { basename } from 'node:path';
import { Document, isMap, parseDocument, Scalar } from 'yaml';
import type { QueryEntry } from '../../awx/query-file.js';
import { parseYaml } from '../../yaml/parse.js';
import { asMapping, toExactJson } from '../../yaml/values.js';

export interface DraftEntry {
  readonly fqcn: string;
  readonly query: string;
  /** What the maintainer should look at. */
  readonly note?: string;
}

export interface SkippedModule {
  readonly fqcn: string;
  readonly reason: string;
}

const comment = (text: string): string => `# ${text.replace(/[\s\p{Cc}]+/gu, ' ')}\n`;

function entryText({ fqcn, query, note }: DraftEntry): string {
  const program = Object.assign(new Scalar(query), { type: Scalar.BLOCK_LITERAL });
  return (note ? comment(note) : '') + new Document({ [fqcn]: { query: program } }).toString({ lineWidth: 0 });
}

function carriedText({ key, data, file }: QueryEntry): string {
  // AWX reads YAML 1.1, in which more words need quotes.
  const entry = new Document({ [key]: toExactJson(data) }, { schema: 'yaml-1.1' });
  return (
    comment(`From ${basename(file.path)}, which AWX ignores now that this file exists.`) +
    entry.toString({ lineWidth: 0 })
  );
}

/**
 * A query file with these drafts after what it holds already. The existing text is kept as it is, unless it is in flow
 * style or ends its document, where nothing can be appended.
 */
export function queryFileText(
  drafts: readonly DraftEntry[],
  skipped: readonly SkippedModule[],
  existing = '',
  carried: readonly QueryEntry[] = [],
): string {
  const plain = existing.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
  const value = asMapping(parseYaml(plain).value) ?? null;
  const entries = [...carried.map(carriedText), ...drafts.filter(({ fqcn }) => !value?.has(fqcn)).map(entryText)];
  const notes = skipped
    .filter(({ fqcn }) => !existing.includes(comment(`Not drafted: ${fqcn}:`).trimEnd()))
    .map(({ fqcn, reason }) => comment(`Not drafted: ${fqcn}: ${reason}.`));
  const isEmpty = entries.length === 0 && value === null;
  const added = [...entries, ...(notes.length > 0 ? [notes.join('')] : []), ...(isEmpty ? ['{}\n'] : [])].join('\n');
  if (added === '') return existing;

  const head =
    existing === ''
      ? `---\n${comment('Drafted by playgraph. Try each query on a real result with playgraph apply.')}`
      : appendable(existing, plain, value !== null);
  const newline = existing.includes('\r\n') ? '\r\n' : '\n';
  return head + `${head.endsWith('\n') ? '' : '\n'}\n${added}`.replaceAll('\n', newline);
}

function appendable(text: string, plain: string, hasContent: boolean): string {
  const { problems } = parseYaml(`${plain}\nplaygraph.test.key: {}\n`);
  if (!hasContent || problems.every(({ severity }) => severity !== 'error')) return text;
  const document = parseDocument(text, { uniqueKeys: false });
  if (isMap(document.contents)) document.contents.flow = false;
  document.directives.docEnd = false;
  return document.toString({ lineWidth: 0 }).replace(/^\{\}$/m, '');
}
