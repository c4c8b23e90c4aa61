// What git knows of the earlier releases of a collection's query file.
import { join } from 'node:path';
import { embeddedFileOf } from '../awx/choose-query-file.js';
import { digestOfQueries, EMBEDDED_FILE } from '../awx/query-file.js';
import { readManifest } from '../catalog/collection.js';
import type { Project } from '../project/open.js';
import { commitOf, historyOf, isShallow, textsAt } from '../source/git-history.js';
import { parseYaml } from '../yaml/parse.js';
import { asText, dig } from '../yaml/values.js';
import type { QueryPlace } from './find-query-files.js';
import { isWrittenName } from './written/identify.js';

export interface Revision {
  readonly commit: string;
  readonly version: string | undefined;
  /** The text of the query file, if there was one. */
  readonly queries: string | undefined;
}

export interface Releases {
  /** The collection's version now. */
  readonly version: string | undefined;
  /** The newest commit that has this version too, but other queries. */
  readonly edited?: Revision;
  /** The release whose names a controller has counted with, if the queries as they are now have not been released. */
  readonly last?: Revision;
  /** Whether a shallow clone ends before the commit that set this version. */
  readonly isCutShort?: boolean;
}

/** A version such as 2.0.0-dev0 says that it is still being written. */
const isRelease = (version: string | undefined): boolean => version !== undefined && !version.includes('-dev');

/** Undefined for any file but that of a collection in the source. The one that `cover` writes has no releases. */
export function releasesOf({ loader, workspace }: Project, place: QueryPlace): Releases | undefined {
  const { path, origin, misplaced, collection } = place;
  const home = join(path, '..', '..', '..');
  if (origin !== 'embedded' || misplaced || path !== embeddedFileOf(home) || !workspace.contains(path))
    return undefined;
  const version = asText(readManifest(loader, home)?.get('version'));
  if (isWrittenName(collection)) return { version };

  const names = [
    workspace.files.isFile(join(home, 'MANIFEST.json')) ? 'MANIFEST.json' : 'galaxy.yml',
    EMBEDDED_FILE.join('/'),
  ];
  const revisionOf = (commit: string, [about = '', queries]: readonly (string | undefined)[]): Revision => {
    const { value } = parseYaml(about);
    return { commit, version: asText(dig(dig(value, 'collection_info') ?? value, 'version')), queries };
  };
  // The commits of this version, and those of the release before it, each newest first.
  const [own, before]: [Revision[], Revision[]] = [[], []];
  let isOlder = false;
  for (const { commit, texts } of historyOf(home, names)) {
    const revision = revisionOf(commit, texts);
    isOlder ||= revision.version !== version;
    if (before[0] && revision.version !== before[0].version) break;
    if (!isOlder) own.push(revision);
    else if (isRelease(revision.version)) before.push(revision);
  }

  const tagOf = (wanted: string | undefined): Revision | undefined =>
    [`refs/tags/${wanted}`, `refs/tags/v${wanted}`]
      .flatMap((tag) => commitOf(home, tag) ?? [])
      .map((commit) => revisionOf(commit, textsAt(home, commit, names)))
      .find((revision) => revision.version === wanted);
  const digest = digestOfQueries(loader.document(path).text);
  const differs = (revision: Revision | undefined): boolean =>
    revision?.queries !== undefined && digestOfQueries(revision.queries) !== digest;
  // Without a tag, a version is taken to have been released by the commit that set it.
  const tag = own.length > 0 && isRelease(version) ? tagOf(version) : undefined;
  const current = tag ?? (isRelease(version) ? own.at(-1) : undefined);
  const isPast = tag !== undefined && tag.commit !== commitOf(home, 'HEAD');
  const previous = before[0] && !isPast ? (tagOf(before[0].version) ?? before.at(-1)) : undefined;
  return {
    version,
    edited: isRelease(version) ? own.find(differs) : undefined,
    last: [current, previous].find(differs),
    isCutShort: own.length > 0 && before.length === 0 && isShallow(home),
  };
}
