import { Document, isMap, parseDocument, Scalar } from 'yaml';
import { PlaygraphError } from '../../base/errors.js';
import { parseYaml } from '../../yaml/parse.js';
import { Mapping } from '../../yaml/values.js';
import type { Draft, Skipped } from './write-jq.js';

const comment = (text: string): string => `# ${text.replace(/[\s\p{Cc}]+/gu, ' ')}\n`;

function entryText({ fqcn, query, note }: Draft): string {
  const program = Object.assign(new Scalar(query), { type: Scalar.BLOCK_LITERAL });
  return (note ? comment(note) : '') + new Document({ [fqcn]: { query: program } }).toString({ lineWidth: 0 });
}

/**
 * A query file with these drafts after what it holds already. The existing text is kept as it is, unless it is in flow
 * style or ends its document, where nothing can be appended.
 */
export function queryFileText(
  drafts: readonly Draft[],
  skipped: readonly Skipped[],
  existing = '',
  shown = '',
): string {
  const { value, problems } = parseYaml(existing.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n'));
  const invalid = problems.find(({ severity }) => severity === 'error');
  if (invalid || (value !== null && !(value instanceof Mapping))) {
    throw new PlaygraphError(
      `${shown}:${invalid?.line ?? 1}: ${invalid?.message ?? 'This is no query file.'} Mend it before adding to it.`,
    );
  }
  const entries = drafts.filter(({ fqcn }) => !value?.has(fqcn)).map(entryText);
  const notes = skipped
    .map(({ fqcn, reason }) => comment(`Not drafted: ${fqcn}: ${reason}.`))
    .filter((line) => !existing.includes(line.trimEnd()));
  const isEmpty = entries.length === 0 && value === null;
  const added = [...entries, ...(notes.length > 0 ? [notes.join('')] : []), ...(isEmpty ? ['{}\n'] : [])].join('\n');
  if (added === '') return existing;

  const head =
    existing === ''
      ? `---\n${comment('Drafted from the RETURN docs. Try each query on a real result with playgraph apply.')}`
      : appendable(existing, value !== null);
  const newline = existing.includes('\r\n') ? '\r\n' : '\n';
  return head + `${head.endsWith('\n') ? '' : '\n'}\n${added}`.replaceAll('\n', newline);
}

function appendable(text: string, hasContent: boolean): string {
  if (
    !hasContent ||
    parseYaml(`${text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n')}\nplaygraph.test.key: {}\n`).problems.every(
      ({ severity }) => severity !== 'error',
    )
  )
    return text;
  const document = parseDocument(text, { uniqueKeys: false });
  if (isMap(document.contents)) document.contents.flow = false;
  document.directives.docEnd = false;
  return document.toString({ lineWidth: 0 }).replace(/^\{\}$/m, '');
}
