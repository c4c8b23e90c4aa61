import { chooseVersion } from '../awx/choose-query-file.js';
import { NO_PROGRAM } from '../awx/jq/run.js';
import { isValidKey, readQueryFile, type QueryEntry, type QueryFile } from '../awx/query-file.js';
import { remember } from '../base/maps.js';
import type { Calls } from '../calls/calls.js';
import type { Collection } from '../catalog/collection.js';
import { splitFqcn } from '../catalog/plugins.js';
import type { Resolution } from '../catalog/resolve-module.js';
import type { Project } from '../project/open.js';
import { queryPlacesIn, type QueryPlace } from '../queries/find-query-files.js';
import type { Probe } from '../queries/probe/probe.js';
import type { Prober } from '../queries/probe/prober.js';

export interface QueryFileSubject {
  readonly place: QueryPlace;
  /** Undefined for a bare jq program. */
  readonly file: QueryFile | undefined;
  readonly queries: readonly QuerySubject[];
}

export interface QuerySubject {
  readonly entry: QueryEntry;
  /** The collection that the key names, if it is at hand in a version that the file is for. */
  readonly home: Collection | undefined;
  /** For an exact key: what it means as a task's action. */
  readonly resolution: Resolution | undefined;
  /** The query tried on each module that it serves, or once on no module in particular. */
  readonly probes: readonly { readonly module: string | null; readonly probe: Probe }[];
}

/** The source's own query files in full, and of the installed ones the queries that its tasks use. */
export async function querySubjects(project: Project, calls: Calls, prober: Prober): Promise<QueryFileSubject[]> {
  const { loader } = project;
  const { rootScope } = project.catalog;
  const places = new Map<string, { place: QueryPlace; used?: Set<string> }>();
  for (const place of queryPlacesIn(project)) places.set(place.path, { place });

  for (const { resolution, collections } of new Map(
    [...calls.loads.values()].flat().map((load) => [load.resolution, load]),
  ).values()) {
    const { module, reportedAs, redirects } = resolution;
    const names = [module, reportedAs, ...redirects].filter((name) => name !== null);
    const queries = prober.queriesOf(collections);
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

  const modules = new Map<Collection, Resolution[]>();
  const modulesOf = (home: Collection): Resolution[] =>
    remember(modules, home, () =>
      home
        .pluginNames('modules')
        .map((name) => rootScope.resolve(`${home.name}.${name}`))
        .filter(({ failure, redirects }) => !failure && redirects.length === 0),
    );

  const subjectOf = async (entry: QueryEntry, used: ReadonlySet<string> | undefined): Promise<QuerySubject> => {
    const { key, program, file } = entry;
    const installed = isValidKey(key) ? rootScope.collections.get(splitFqcn(key)[0]) : undefined;
    const isOtherVersion =
      file.version !== null &&
      file.collection === installed?.name &&
      !chooseVersion(installed.version, [{ version: file.version }]);
    const home = isOtherVersion ? undefined : installed;
    const resolution = home && !key.endsWith('*') ? rootScope.resolve(key) : undefined;
    const hasOwnKey = (name: string | null): boolean => file.entries.some((other) => other.key === name);
    const serves = ({ reportedAs }: Resolution): boolean =>
      reportedAs === key || (key === `${splitFqcn(reportedAs ?? '')[0]}.*` && !hasOwnKey(reportedAs));
    const served = (home ? modulesOf(home) : []).filter(
      (each) => serves(each) && (!used || used.has(each.module ?? '')),
    );
    const tried =
      served.length > 0 ? served : [{ module: isValidKey(key) && !key.endsWith('*') ? key : null, path: null }];
    const probes =
      program === undefined || program === NO_PROGRAM
        ? []
        : tried.map(async (each) => ({
            module: each.module,
            probe: await prober.probe(program, each, rootScope.collections),
          }));
    return { entry, home, resolution, probes: await Promise.all(probes) };
  };

  const subjects = Array.from(places.values(), async ({ place, used }): Promise<QueryFileSubject> => {
    const file = place.path.endsWith('.jq') ? undefined : readQueryFile(loader, place);
    const isUsed = ({ key }: QueryEntry): boolean =>
      !used ||
      used.has(key) ||
      !isValidKey(key) ||
      (key.endsWith('*') && [...used].some((name) => name.startsWith(key.slice(0, -1))));
    return {
      place,
      file,
      queries: await Promise.all((file?.entries ?? []).filter(isUsed).map((entry) => subjectOf(entry, used))),
    };
  });
  const all = await Promise.all(subjects);
  prober.samples.reportUnused();
  return all;
}
