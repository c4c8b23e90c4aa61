import { chooseVersion } from '../awx/choose-query-file.js';
import { NO_PROGRAM } from '../awx/jq/run.js';
import { isValidKey, readQueryFile, type QueryEntry, type QueryFile } from '../awx/query-file.js';
import { remember } from '../base/maps.js';
import type { Calls } from '../calls/calls.js';
import type { Collection } from '../catalog/collection.js';
import { splitFqcn } from '../catalog/plugins.js';
import type { Resolution } from '../catalog/resolve-module.js';
import { usesOf } from '../coverage/judge-calls.js';
import { renamedSince, type Renamed } from '../queries/compare/renamed-since.js';
import { queryPlacesIn, type QueryPlace } from '../queries/find-query-files.js';
import type { Judge } from '../queries/judge/judge.js';
import { faultsTogether } from '../queries/judge/real-run.js';
import { withFaults, type QueryVerdict } from '../queries/judge/verdict.js';
import { releasesOf, type Releases } from '../queries/releases.js';
import { parseYaml } from '../yaml/parse.js';
import type { Value } from '../yaml/values.js';

export interface QueryFileSubject {
  readonly place: QueryPlace;
  /** Undefined for a bare jq program. */
  readonly file: QueryFile | undefined;
  readonly releases: Releases | undefined;
  readonly queries: readonly QuerySubject[];
}

export interface QuerySubject {
  readonly entry: QueryEntry;
  /** The collection that the key names, if it is at hand in a version that the file is for. */
  readonly home: Collection | undefined;
  /** For an exact key: what it means as a task's action. */
  readonly resolution: Resolution | undefined;
  /** The verdict for each module that it serves, or one for no module in particular. */
  readonly verdicts: readonly ModuleVerdict[];
}

interface ModuleVerdict {
  readonly module: string | null;
  readonly verdict: QueryVerdict;
  /** Set if the collection's last release named the module's nodes otherwise. */
  readonly renamed: Renamed | undefined;
}

/** The source's own query files in full, and of the installed ones the queries that its tasks use. */
export async function querySubjects(judge: Judge, calls: Calls): Promise<QueryFileSubject[]> {
  const { project } = judge;
  const { loader } = project;
  const { rootScope } = project.catalog;
  const places = new Map<string, { place: QueryPlace; used?: Set<string> }>();
  for (const place of queryPlacesIn(project)) places.set(place.path, { place });

  // A job also runs modules whose names depend on variables.
  const inEvents = Array.from(judge.settings.events?.keys() ?? [], (action) => ({
    resolution: rootScope.resolve(action),
    collections: rootScope.collections,
  }));
  for (const { resolution, collections } of usesOf(calls, inEvents)) {
    const { module, reportedAs, redirects } = resolution;
    const names = [module, reportedAs, ...redirects].filter((name) => name !== null);
    const queries = judge.queriesOf(collections);
    const files = names.flatMap((name) => [queries.find(name)?.entry.file, queries.files.get(splitFqcn(name)[0])]);
    const homes = names.flatMap((name) => collections.get(splitFqcn(name)[0]) ?? []);
    const found = [
      ...files.flatMap((file): QueryPlace[] => (file ? [file] : [])),
      ...homes.flatMap((home) => queryPlacesIn(project, home)),
    ];
    for (const place of found) {
      const { used } = remember(places, place.path, () => ({ place, used: new Set<string>() }));
      // A query that another file replaces never runs.
      if ((queries.fileOf(reportedAs ?? '') ?? place).path === place.path) for (const name of names) used?.add(name);
    }
  }

  const subjectOf = async (
    entry: QueryEntry,
    used: ReadonlySet<string> | undefined,
    released: Value | undefined,
  ): Promise<QuerySubject> => {
    const { key, program, file } = entry;
    const installed = isValidKey(key) ? rootScope.collections.get(splitFqcn(key)[0]) : undefined;
    const isOtherVersion =
      file.version !== null &&
      file.collection === installed?.name &&
      !chooseVersion(installed.version, [{ version: file.version }]);
    const home = isOtherVersion ? undefined : installed;
    const resolution = home && !key.endsWith('*') ? rootScope.resolve(key) : undefined;
    const hasOwnKey = (name: string | null): boolean => file.entries.some((other) => other.key === name);
    const serves = ({ reportedAs }: Pick<Resolution, 'reportedAs'>): boolean =>
      reportedAs === key || (key === `${splitFqcn(reportedAs ?? '')[0]}.*` && !hasOwnKey(reportedAs));
    const served = (home ? rootScope.modulesOf(home) : []).filter(
      (each) => serves(each) && (!used || used.has(each.module ?? '')),
    );
    // Events show the modules of a collection that is not at hand, too.
    const seen = home ? [] : [...(judge.settings.events?.keys() ?? [])].filter((name) => serves({ reportedAs: name }));
    const named = seen.length > 0 ? seen : [isValidKey(key) && !key.endsWith('*') ? key : null];
    const tried = served.length > 0 ? served : named.map((module) => ({ module, reportedAs: module, path: null }));
    const verdicts =
      program === undefined || program === NO_PROGRAM
        ? []
        : tried.map(async (each) => ({
            module: each.module,
            verdict: await judge.verdictOn(program, each, rootScope.collections),
            renamed: await renamedSince(judge, released, program, each, rootScope.collections),
          }));
    return { entry, home, resolution, verdicts: await Promise.all(verdicts) };
  };

  const subjects = Array.from(places.values(), async ({ place, used }): Promise<QueryFileSubject> => {
    const file = place.path.endsWith('.jq') ? undefined : readQueryFile(loader, place);
    const releases = releasesOf(project, place);
    const released = releases?.last && parseYaml(releases.last.queries ?? '').value;
    const isUsed = ({ key }: QueryEntry): boolean =>
      !used ||
      used.has(key) ||
      !isValidKey(key) ||
      (key.endsWith('*') && [...used].some((name) => name.startsWith(key.slice(0, -1))));
    return {
      place,
      file,
      releases,
      queries: await Promise.all((file?.entries ?? []).filter(isUsed).map((entry) => subjectOf(entry, used, released))),
    };
  });
  const all = await Promise.all(subjects);
  judge.samples.reportUnused();
  return withFaultsTogether(all);
}

/** Adds the faults that take two modules' real results to show. Two files for one module never serve one job. */
function withFaultsTogether(files: readonly QueryFileSubject[]): QueryFileSubject[] {
  const runs = files.flatMap(({ queries }) =>
    queries.flatMap(({ verdicts }) => verdicts.flatMap(({ verdict }) => verdict.real ?? [])),
  );
  const together = faultsTogether(runs.filter((run) => runs.find(({ action }) => action === run.action) === run));
  const amended = (verdict: QueryVerdict): QueryVerdict =>
    withFaults(verdict, (verdict.real && together.get(verdict.real)) ?? []);
  return files.map((file) => ({
    ...file,
    queries: file.queries.map((query) => ({
      ...query,
      verdicts: query.verdicts.map((each) => ({ ...each, verdict: amended(each.verdict) })),
    })),
  }));
}
