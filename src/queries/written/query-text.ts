// The text of the written query file. An entry that does not change keeps every byte.
import { Document, isScalar, parseDocument, Scalar } from 'yaml';
import { PlaygraphError } from '../../base/errors.js';
import { parseYaml } from '../../yaml/parse.js';
import { asText, dig } from '../../yaml/values.js';
import { MARK, markOf, REJECTED, type WrittenQuery } from './entries.js';
import { commentedOut, commentsMissingFrom, joinMapping, splitMapping, withEntry } from './mapping-text.js';

const HEAD = '# Written by playgraph cover. After an edit, run that again.\n\n';

const recordOf = (query: WrittenQuery | undefined): string | undefined =>
  query && [markOf(query), ...(query.rejected ?? [])].join();

export function queryText(
  queries: ReadonlyMap<string, WrittenQuery>,
  earlier: ReadonlyMap<string, WrittenQuery>,
  present: string | undefined,
): string {
  const isChanged = (key: string): boolean => recordOf(queries.get(key)) !== recordOf(earlier.get(key));
  if (present !== undefined && earlier.size > 0 && ![...queries.keys(), ...earlier.keys()].some(isChanged))
    return present;

  const { head, entries: written } = splitMapping(present ?? HEAD);
  let entries = written.map(({ key, text }) => {
    const [query, old] = [queries.get(key), earlier.get(key)];
    if (!old || !isChanged(key)) return { key, text };
    return { key, text: query ? rewritten(key, query, text) : usersLinesIn(text, rewritten(key, old)) };
  });
  for (const [key, query] of queries)
    if (!earlier.has(key)) entries = withEntry(entries, { key, text: rewritten(key, query) }, '\n');
  const text =
    queries.size > 0
      ? joinMapping({ head, entries })
      : joinMapping({ head: head + entries.map((entry) => entry.text).join(''), entries: [] });
  requireQueries(text, queries);
  return text;
}

/** An entry with this query, and with the comments and other keys of its present text. */
function rewritten(key: string, query: WrittenQuery, present = ''): string {
  const document: Document = present === '' ? new Document({ [key]: {} }) : parseDocument(present);
  const { program, rejected = [] } = query;
  document.setIn([key, MARK], markOf(query));
  // A checksum may look like a number.
  const checksums = rejected.map((each) => Object.assign(new Scalar(each), { type: Scalar.QUOTE_SINGLE }));
  if (rejected.length > 0) document.setIn([key, REJECTED], document.createNode(checksums, { flow: true }));
  else document.deleteIn([key, REJECTED]);
  const old = document.getIn([key, 'query'], true);
  const scalar = Object.assign(isScalar(old) ? old : new Scalar(''), { value: program });
  scalar.type = program === '' ? Scalar.QUOTE_DOUBLE : Scalar.BLOCK_LITERAL;
  document.setIn([key, 'query'], scalar);
  const text = document.toString({ lineWidth: 0, flowCollectionPadding: false, verifyAliasOrder: false }).trimEnd();
  return `${commentsMissingFrom(text, present)}${text}\n${present.endsWith('\n\n') ? '\n' : ''}`;
}

/** What someone added to an entry that is taken out, as comments. */
function usersLinesIn(text: string, ours: string): string {
  const own = new Set(ours.split('\n').flatMap((line) => (/^\s*#/.test(line) ? [] : line.trim())));
  const lines = text.split('\n').filter((line) => !own.has(line.trim()));
  return lines.length > 0 ? `${commentedOut(lines)}\n` : '';
}

/** A user's entry may take its text from one of ours, by an alias. */
function requireQueries(text: string, queries: ReadonlyMap<string, WrittenQuery>): void {
  const { value } = parseYaml(text);
  for (const [key, { program }] of queries) {
    const written = asText(dig(value, key, 'query'));
    if (value === undefined || (written !== undefined && program !== '' && written.trim() !== program.trim()))
      throw new PlaygraphError(
        'An alias in the written event_query.yml refers to an entry that has to change. Write its text out, and run cover again.',
      );
  }
}
