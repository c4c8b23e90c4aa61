import { join } from 'node:path';
import { parseDocument } from 'yaml';
import { EMBEDDED_FILE } from '../../awx/query-file.js';
import { PlaygraphError } from '../../base/errors.js';
import { unique } from '../../base/maps.js';
import { decode } from '../../base/text.js';
import { parseYaml } from '../../yaml/parse.js';
import { asMapping, asText, dig } from '../../yaml/values.js';
import { withBothSides } from './conflict-markers.js';
import type { WrittenQuery } from './entries.js';
import { versionOfQueries } from './identify.js';
import { MANIFEST_RULES, queryRules, RUNTIME_RULES, withLintHeader } from './lint-header.js';
import { joinMapping, splitMapping } from './mapping-text.js';
import { mergeSettings } from './merge-sides.js';
import { QUERY_FILE, sidesIn, textsIn, type WrittenPlace } from './place.js';
import { queryText } from './query-text.js';

const RUNTIME_FILE = join('meta', 'runtime.yml');
export const WRITTEN_FILES = [QUERY_FILE, 'galaxy.yml', RUNTIME_FILE, 'README.md'];

const README = `# Resource reporting queries

\`playgraph cover\` wrote this collection. Its queries let AWX count the resources that modules of other collections work on.

You may edit or add a query in \`${EMBEDDED_FILE.join('/')}\`, and it is kept. Then run \`playgraph cover\` again: a controller reads the queries once for each version, so the version holds their digest.
`;

/** Without `readme` and `authors` Ansible sees no version, and ansible-lint asks for a tag. */
const MANIFEST_DEFAULTS = {
  description: 'Resource reporting queries for modules of other collections',
  readme: 'README.md',
  authors: '[playgraph]',
  tags: '[infrastructure]',
};

type Present = Pick<WrittenPlace, 'copies' | 'text' | 'queries'>;

export interface CollectionFiles {
  readonly version: string;
  /** By their paths within the collection. */
  readonly files: ReadonlyMap<string, Buffer>;
}

/** The collection's files with these queries. All that a user put into the present ones is kept. */
export function collectionFiles(
  name: string,
  queries: ReadonlyMap<string, WrittenQuery>,
  present: Present,
  label: (path: string) => string,
): CollectionFiles {
  const { copies } = present;
  const ours = [...queries.values()].filter(({ origin }) => origin !== 'user').map(({ program }) => program);
  const text = withLintHeader(queryText(queries, present.queries, present.text), queryRules(ours));
  const version = versionOfQueries(text);
  const identity = { namespace: 'playgraph', name: name.replace('playgraph.', ''), version };
  const manifest = withSettings(settingsText(present, 'galaxy.yml', label), identity, MANIFEST_DEFAULTS);
  const runtime = withSettings(settingsText(present, RUNTIME_FILE, label), {}, { requires_ansible: "'>=2.14.0'" });
  const texts: [string, string][] = [
    [QUERY_FILE, text],
    ['galaxy.yml', withLintHeader(manifest, MANIFEST_RULES)],
    [RUNTIME_FILE, withLintHeader(runtime, RUNTIME_RULES)],
    ['README.md', unique(textsIn(copies, 'README.md').map(withBothSides)).join('\n') || README],
  ];
  const files = new Map(texts.map(([file, each]) => [file, bytesLike(each, copies[0]?.files.get(file))]));
  // A user's other files move with the collection when it gets another name.
  for (const { home, files: others } of copies) {
    for (const [file, bytes] of others) {
      if (WRITTEN_FILES.includes(file)) continue;
      if (files.get(file)?.equals(bytes) === false)
        throw new PlaygraphError(`${label(join(home, file))} differs from its copy in ${name}. Keep one of them.`);
      files.set(file, bytes);
    }
  }
  return { version, files };
}

/** Whether a collection without queries holds nothing that a user wrote. */
export function isBlank(name: string, { files }: CollectionFiles): boolean {
  const blank = collectionFiles(name, new Map(), { copies: [], text: undefined, queries: new Map() }, String);
  const linesOf = (bytes: Buffer | undefined): string[] => bytes?.toString().match(/\S.*/g) ?? [];
  return [...files].every(
    ([file, bytes]) =>
      blank.files.has(file) &&
      linesOf(bytes).every((line) => line.startsWith('# noqa: ') || linesOf(blank.files.get(file)).includes(line)),
  );
}

function settingsText({ copies }: Present, file: string, label: (path: string) => string): string {
  const path = join(copies[0]?.home ?? '', file);
  const sides = sidesIn(copies, file);
  const documents = sides.map((side) => parseYaml(side));
  for (const { value, problems } of documents) {
    const error = problems.find(({ severity }) => severity === 'error');
    if (error ?? (value !== null && !asMapping(value)))
      throw new PlaygraphError(
        `${label(path)}:${error?.line ?? 1}: ${error?.message ?? 'This must be a mapping.'} Fix it, or delete it.`,
      );
  }
  const isMerge = sides.length > 1 || documents.some(({ problems }) => problems.length > 0);
  return isMerge ? mergeSettings(sides, path) : (sides[0] ?? '');
}

/** A mapping's text with the `fixed` values, and with each of the `defaults` whose key it lacks. */
function withSettings(text: string, fixed: Record<string, string>, defaults: Record<string, string>): string {
  const { value } = parseYaml(text);
  const lacking = Object.entries({ ...fixed, ...defaults }).filter(([key]) => dig(value, key) === undefined);
  const isWrong = (key: string): boolean => Object.hasOwn(fixed, key) && asText(dig(value, key)) !== fixed[key];
  if (lacking.length === 0 && !Object.keys(fixed).some(isWrong)) return text;
  const { head, entries } = splitMapping(text);
  const mended = entries.map((entry) => {
    if (!isWrong(entry.key)) return entry;
    const document = parseDocument(entry.text);
    document.set(entry.key, fixed[entry.key]);
    return { ...entry, text: document.toString({ lineWidth: 0 }) };
  });
  return joinMapping({
    head,
    entries: [...mended, ...lacking.map(([key, each]) => ({ key, text: `${key}: ${each}\n` }))],
  });
}

/** A file whose text is the same keeps its bytes, and one that changes keeps its line ends. */
function bytesLike(text: string, present: Buffer | undefined): Buffer {
  if (present && decode(present).text === text) return present;
  return Buffer.from(present?.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text);
}
