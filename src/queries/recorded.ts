// The verdicts in the built-in index. They stand in for a query that is not at hand, and spare judging one that is.
import { join } from 'node:path';
import { embeddedFileOf } from '../awx/choose-query-file.js';
import { digestOfQueries, shortDigestOf } from '../awx/query-file.js';
import { memoized, remember } from '../base/maps.js';
import { builtInFacts, listedAs } from '../catalog/built-in/read.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import type { Collection } from '../catalog/collection.js';
import { splitFqcn } from '../catalog/plugins.js';
import type { ContentLoader } from '../content/loader.js';
import { asText, dig } from '../yaml/values.js';
import type { Judge, ModuleName } from './judge/judge.js';
import type { Effect } from './judge/on-arguments.js';
import type { TaskRule } from './shipped/format.js';

/** What a report of a scan takes from the verdict on a query. It is plain data, so the built-in index can hold it. */
export interface QueryFacts {
  readonly deviceTypes: readonly string[];
  readonly naming?: { readonly name: string; readonly queryDigest: string };
  readonly readsInvocation: boolean;
  /** A fault by which a job loses more than the nodes of this module. */
  readonly loss?: { readonly of: 'job' | 'some-jobs' | 'report'; readonly cause: string };
}

/** What a scan finds of a module that a query serves. */
export interface Served {
  /** Its status, reason and detail. */
  readonly verdict: object;
  readonly facts?: QueryFacts;
  readonly effects: readonly (readonly [TaskRule, Effect])[];
  /** Whether it gives equal names to resources of two installations. */
  readonly merges: boolean;
}

export interface Recorded {
  /** Under its collection's own query, if it has one. */
  readonly own?: Served;
  /** What `cover` writes for it. A `copy` is a text that the index does not hold, such as a repair of its own query. */
  readonly writes?: 'shipped' | 'off' | { readonly copy: Served };
  /** Set if `cover` leaves it without a working query. */
  readonly isLeft?: true;
  /** Set if that choice depends on which other modules a project uses. */
  readonly depends?: true;
}

/** Each module has a checksum of its file, and the index of its record where results have `invocation` and where not. */
export interface Verdicts {
  readonly records: readonly Recorded[];
  readonly modules: Readonly<Record<string, readonly [checksum: string, withInvocation: number, without: number]>>;
}

export const checksumOfModule = (text: string): string => shortDigestOf(text).slice(0, 8);

const matching = memoized<ContentLoader, Map<Collection, boolean>>(() => new Map());

/** Whether a collection is the one that the index was made from: assumed, or the same build with the same queries. */
export function isAsRecorded(loader: ContentLoader, home: Collection | undefined): boolean {
  if (!home || home.isAssumed) return home !== undefined;
  return remember(matching(loader), home, () => {
    const listed = listedAs(home.name);
    if (listed?.version !== home.version || !home.isPublished) return false;
    const build = asText(
      dig(loader.variables(join(home.path, 'MANIFEST.json')), 'file_manifest_file', 'chksum_sha256'),
    );
    const queries = loader.workspace.files.isFile(embeddedFileOf(home.path))
      ? digestOfQueries(loader.text(embeddedFileOf(home.path)))
      : undefined;
    return build === builtInFacts(home.name)?.digest && queries === listed.queryDigest;
  });
}

/** Undefined unless the index speaks for this very module. Real results go before it where the query is at hand. */
export function recordOf(judge: Judge, name: ModuleName, collections: CollectionSet): Recorded | undefined {
  const { loader } = judge.project;
  const [collection, module] = splitFqcn(name.module ?? '');
  const { records = [], modules = {} } = (builtInFacts(collection)?.verdicts ?? {}) as Partial<Verdicts>;
  const [home, entry] = [collections.get(collection), Object.hasOwn(modules, module) ? modules[module] : undefined];
  if (!home || !entry || name.path === null) return undefined;
  const [checksum, withInvocation, without] = entry;
  const isSame = (path: string): boolean =>
    !judge.settings.judgesAfresh &&
    name.reportedAs === name.module &&
    judge.realResultsOf(name).length === 0 &&
    isAsRecorded(loader, home) &&
    checksumOfModule(loader.workspace.files.read(path).text ?? '') === checksum;
  if (!home.isAssumed && !isSame(name.path)) return undefined;
  return records[withInvocation === without || judge.hasInvocation() ? withInvocation : without];
}
