// Where drafts are written. Every write of a query file passes through here, so that none loses a query that applied.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { chooseVersion, embeddedFileOf, externalFilesOf } from '../../awx/choose-query-file.js';
import {
  EMBEDDED_FILE,
  EXTERNAL_COLLECTION,
  EXTERNAL_FOLDER,
  parseExternalName,
  readQueryFile,
  type QueryEntry,
  type QueryFile,
  type QueryFilePlace,
} from '../../awx/query-file.js';
import { makeFolder, writeWhole } from '../../base/atomic-write.js';
import { PlaygraphError } from '../../base/errors.js';
import { unique } from '../../base/maps.js';
import { isWithin, posixRelative, upwards } from '../../base/paths.js';
import type { Warn } from '../../base/progress.js';
import { decode } from '../../base/text.js';
import { readManifest, type Collection } from '../../catalog/collection.js';
import { parseVersion } from '../../catalog/versions.js';
import type { Project } from '../../project/open.js';
import { asText } from '../../yaml/values.js';
import { queryFileText, type DraftEntry, type SkippedModule } from './query-file-text.js';

/** With none of these the drafts are only given back. */
interface Destination {
  /** The collection's own file. */
  readonly write: boolean;
  readonly external: boolean;
  readonly output: string | undefined;
}

export interface TargetFile {
  readonly path: string;
  /** What it holds now, with its own line ends. */
  readonly text: string;
  /** Whether it has the name of an embedded or an external file. */
  readonly isReadByAwx: boolean;
  /** Whether it is a new embedded file, which hides every external one. */
  readonly isNewEmbedded: boolean;
  /** The entries that apply now and that the file would hide, so it must hold them too. */
  readonly carried: readonly QueryEntry[];
  /** Its own queries with those. */
  readonly file: QueryFile;
}

export function openTarget(project: Project, collection: Collection, destination: Destination): TargetFile | undefined {
  const path = pathOf(project, collection, destination);
  if (path === undefined) return undefined;
  const { loader, workspace } = project;
  const real = workspace.files.realPath(resolve(path));
  const place = { path: real, collection: collection.name, origin: 'embedded', version: null } as const;
  const own = workspace.files.isFile(real) ? readQueryFile(loader, place) : undefined;
  if (own) requireQueryFile(own, path);
  const hidden = hiddenBy(project, collection, resolve(path), real, own !== undefined);
  const entries = (hidden ?? []).flatMap((each) => requireQueryFile(readQueryFile(loader, each), each.path).entries);
  const keys = new Set(own?.entries.map(({ key }) => key));
  const carried = entries.filter(({ key }) => !keys.has(key) && keys.add(key));
  const whole = { ...place, entries: [...(own?.entries ?? []), ...carried], loadError: undefined };
  return {
    path,
    text: own ? textOf(real) : '',
    isReadByAwx: hidden !== undefined,
    isNewEmbedded: !own && isEmbedded(resolve(path)),
    carried,
    file: whole,
  };
}

export async function writeTarget(
  target: TargetFile,
  drafts: readonly DraftEntry[],
  skipped: readonly SkippedModule[],
  warn: Warn,
): Promise<void> {
  const { path, text, carried, isNewEmbedded, isReadByAwx } = target;
  if (isReadByAwx) makeFolder(dirname(path));
  await writeWhole(path, queryFileText(drafts, skipped, text, carried));
  for (const name of unique(carried.map(({ file }) => basename(file.path))))
    warn(`The new file makes AWX ignore ${name}, so that file's queries were copied into it.`);
  if (isNewEmbedded && carried.length === 0)
    warn(
      'Once a collection has its own query file, AWX ignores every external query file for it. If your controller has an external query file for this collection, write again with --external-queries and its folder, so that those queries are kept.',
    );
}

function pathOf(
  { workspace, catalog }: Project,
  collection: Collection,
  { write, external, output }: Destination,
): string | undefined {
  const { name, version, path } = collection;
  if (write && (workspace.source.boundary !== undefined || collection !== catalog.sourceCollection))
    throw new PlaygraphError('--write needs a folder as the source. Use -o or --external.');
  if (write) return requireWithin(path, embeddedFileOf(path));
  if (!external) return output;
  if (version === null || !/^\d[\w.+-]*$/.test(version))
    throw new PlaygraphError(
      `${name} has no version, so AWX would use no external query file for it. Set one in galaxy.yml.`,
    );
  const fileName = `${name}.${version}.yml`;
  if (output === undefined || !/\.ya?ml$/.test(output)) return join(output ?? '.', fileName);
  if (basename(output) === fileName) return output;
  throw new PlaygraphError(
    `AWX would not read ${basename(output)}. Give -o a folder, and the file is named ${fileName}.`,
  );
}

/** The user named the collection, not the place that a symlink in it leads to. */
function requireWithin(folder: string, path: string): string {
  const existing = [...upwards(path)].find((each) => existsSync(each)) ?? path;
  if (isWithin(realpathSync(folder), realpathSync(existing))) return path;
  throw new PlaygraphError(`${posixRelative(folder, existing)} leads outside the collection. Give the file with -o.`);
}

const isEmbedded = (path: string): boolean => path.endsWith(sep + join(...EMBEDDED_FILE));

/** The files that may apply now and would not once this one is there. Undefined if AWX reads no file of its name. */
function hiddenBy(
  project: Project,
  drafted: Collection,
  path: string,
  real: string,
  exists: boolean,
): QueryFilePlace[] | undefined {
  const { workspace, loader, catalog, externalQueries } = project;
  const { files } = workspace;
  const { collections } = catalog.rootScope;
  const chosenFor = (
    { name, version, path: home }: Pick<Collection, 'name' | 'version' | 'path'>,
    more: string[],
  ): QueryFilePlace[] => {
    // Wherever the collection is installed, its neighbours are too, though an isolated scan of it does not look there.
    const neighbour = join(home, '..', '..', ...EXTERNAL_COLLECTION.split('.'), ...EXTERNAL_FOLDER);
    const all = externalFilesOf(files, collections, [...externalQueries, ...more, neighbour]).get(name) ?? [];
    const others = all.filter((each) => files.realPath(each.path) !== real);
    const now = [chooseVersion(version, all), exists ? undefined : chooseVersion(version, others)];
    return unique(now).flatMap((each) =>
      each && others.includes(each) ? { ...each, origin: 'external' as const } : [],
    );
  };

  if (isEmbedded(path) || real === files.realPath(embeddedFileOf(drafted.path))) {
    const home = join(path, '..', '..', '..');
    const [namespace, name, version] = ['namespace', 'name', 'version'].map((key) =>
      asText(readManifest(loader, home)?.get(key)),
    );
    return exists
      ? []
      : chosenFor(name ? { name: `${namespace}.${name}`, version: version ?? null, path: home } : drafted, []);
  }
  const named = parseExternalName(basename(path));
  if (!named || !parseVersion(named.version)) return undefined;
  const owner = named.collection === drafted.name ? drafted : collections.get(named.collection);
  if (owner && named.version === owner.version && files.isFile(embeddedFileOf(owner.path)))
    throw new PlaygraphError(
      `${owner.name} has its own query file, so AWX would never read ${basename(path)}. Add to that one with --write, or -o ${posixRelative(process.cwd(), embeddedFileOf(owner.path)).replace(/^\.\..*/, 'and its path')}.`,
    );
  return chosenFor({ name: named.collection, version: named.version, path: (owner ?? drafted).path }, [dirname(path)]);
}

function requireQueryFile(file: QueryFile, shown: string): QueryFile {
  const { loadError, entries } = file;
  const isBlank = loadError?.code === 'query-file-invalid' && /^(\s|#.*|---)*$/.test(textOf(file.path));
  if (loadError && !isBlank)
    throw new PlaygraphError(`${shown}:${loadError.line ?? 1}: ${loadError.message} Fix it before adding to it.`);
  if (entries.length > 0 && !entries.some(({ key }) => key.includes('.')))
    throw new PlaygraphError(`${shown} is not a query file, and was left as it is. Choose another file.`);
  return file;
}

function textOf(path: string): string {
  const bytes = readFileSync(path);
  const { text = '', problems } = decode(bytes);
  return problems.length > 0 ? text : bytes.toString('utf8');
}
