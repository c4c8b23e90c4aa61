import { join } from 'node:path';
import { Document, isMap, isScalar, parseDocument, Scalar, type Node } from 'yaml';
import { EMBEDDED_FILE } from '../../awx/query-file.js';
import { compareText } from '../../base/order.js';
import { MARK, markOf, type WrittenQuery } from './entries.js';
import { versionOfQueries } from './identify.js';

export const QUERY_FILE = join(...EMBEDDED_FILE);
const RUNTIME_FILE = join('meta', 'runtime.yml');
export const WRITTEN_FILES = [QUERY_FILE, 'galaxy.yml', RUNTIME_FILE, 'README.md'];

const README = `# Resource reporting queries

\`playgraph cover\` wrote this collection. Its queries let AWX count the resources that modules of other collections work on.

You may edit or add a query in \`${EMBEDDED_FILE.join('/')}\`, and it is kept. Then run \`playgraph cover\` again: a controller reads the queries once for each version, so the version holds their digest.
`;

const MANIFEST = `namespace: playgraph
name:
version:
description: Resource reporting queries for modules of other collections
readme: README.md
authors: [playgraph]
`;

/** The collection's files with these queries. All that a user put into the present ones is kept. */
export function collectionFiles(
  name: string,
  queries: ReadonlyMap<string, WrittenQuery>,
  earlier: ReadonlyMap<string, WrittenQuery>,
  textOf: (file: string) => string | undefined,
): { readonly version: string; readonly texts: ReadonlyMap<string, string> } {
  const text = queryText(queries, earlier, textOf(QUERY_FILE));
  const version = versionOfQueries(text);
  const manifest = withValue(
    withValue(textOf('galaxy.yml') ?? MANIFEST, 'name', name.replace('playgraph.', '')),
    'version',
    version,
  );
  const texts = new Map([
    [QUERY_FILE, text],
    ['galaxy.yml', manifest],
    [RUNTIME_FILE, textOf(RUNTIME_FILE) ?? "requires_ansible: '>=2.14.0'\n"],
    ['README.md', textOf('README.md') ?? README],
  ]);
  return { version, texts };
}

function withValue(manifest: string, key: string, value: string): string {
  const document = parseDocument(manifest);
  if (document.get(key) === value) return manifest;
  document.set(key, new Scalar(value));
  return document.errors.length > 0
    ? withValue(MANIFEST, key, value)
    : document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

function queryText(
  queries: ReadonlyMap<string, WrittenQuery>,
  earlier: ReadonlyMap<string, WrittenQuery>,
  present: string | undefined,
): string {
  const changed = [...queries].filter(([key, query]) => {
    const old = earlier.get(key);
    return !old || markOf(old) !== markOf(query);
  });
  const removed = [...earlier.keys()].filter((key) => !queries.has(key));
  if (present !== undefined && changed.length + removed.length === 0) return present;

  const document: Document = present === undefined ? new Document({}) : parseDocument(present, { uniqueKeys: false });
  if (present === undefined) document.commentBefore = ' Written by playgraph cover. After an edit, run that again.';
  if (!isMap(document.contents)) document.contents = document.createNode({});
  for (const key of removed) document.delete(key);
  for (const [key, query] of changed) {
    const program = Object.assign(new Scalar(query.program), query.program && { type: Scalar.BLOCK_LITERAL });
    document.set(key, document.createNode({ [MARK]: markOf(query), query: program }));
  }
  if (isMap(document.contents)) {
    const { items } = Object.assign(document.contents, { flow: false });
    // A user's alias must stay after its anchor.
    if (!/&\S/.test(present ?? '')) items.sort((a, b) => compareText(String(a.key), String(b.key)));
    for (const [index, pair] of items.entries())
      pair.key = Object.assign(isScalar(pair.key) ? pair.key : (document.createNode(pair.key) as Node), {
        spaceBefore: index > 0,
      });
  }
  return document.toString({ lineWidth: 0 });
}
