import type { Jq } from '../../awx/jq/run.js';
import type { ListingFault } from '../../awx/listing.js';
import type { QuerySet } from '../../awx/match-query.js';
import { remember } from '../../base/maps.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import type { Release } from '../../catalog/core-release.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import { mayHaveInvocation } from '../../project/invocation.js';
import type { Project } from '../../project/open.js';
import { splitTypes } from '../counting.js';
import type { Installations } from '../installations.js';
import { installedQueries } from '../installed-queries.js';
import { faultsInJob, jobReleasesOf } from '../job-faults.js';
import { Expectations } from '../need.js';
import type { ModuleResults, RealResults } from '../real-results.js';
import { Samples } from '../samples.js';
import { shippedQuery, type ShippedQuery } from '../shipped/shipped-query.js';
import { RealJob, RealRun } from './real-run.js';
import type { QueryVerdict } from './verdict.js';

/** Without a `path` the module's docs are not at hand, and only what holds for any module is found. */
export type ModuleName = Pick<Resolution, 'module' | 'path' | 'reportedAs'>;

export interface JudgeSettings {
  /** The results in the job events that the user gave. */
  readonly events?: RealResults;
  /** Whether to look for further faults in a query that is broken already, as `check` does. */
  readonly findsAll?: boolean;
  /** The release of ansible-core to judge for, if that is not the project's. */
  readonly release?: Release;
  /** Whether to judge as if the project had turned `inject_invocation` on. */
  readonly injectsInvocation?: boolean;
  readonly installations?: Installations;
  /** Whether to pass over the verdicts in the built-in index, as the script that makes it does. */
  readonly judgesAfresh?: boolean;
}

/** Says whether a query works for a module. Every command asks this class, and each question is worked out once. */
export class Judge {
  readonly samples: Samples;
  readonly expectations: Expectations;
  readonly #sets = new Map<CollectionSet, QuerySet>();
  readonly #faults = new Map<CollectionSet, readonly ListingFault[]>();
  readonly #verdicts = new Map<string, Promise<QueryVerdict>>();
  #hasInvocation: boolean | undefined;

  constructor(
    readonly project: Project,
    readonly jq: Jq,
    readonly settings: JudgeSettings = {},
  ) {
    this.samples = new Samples(project.workspace, project.samples);
    this.expectations = new Expectations(project);
  }

  /** The queries that a job has. */
  queriesOf({ inJob }: CollectionSet): QuerySet {
    const { loader, externalQueries } = this.project;
    return remember(this.#sets, inJob, () =>
      installedQueries(loader, inJob, externalQueries, jobReleasesOf(this.project)),
    );
  }

  /** What makes a job store no node at all. It reads every installed collection, so ask only if a node is at stake. */
  listingFaultsOf({ inJob }: CollectionSet): readonly ListingFault[] {
    return remember(this.#faults, inJob, () => faultsInJob(this.project, inJob, this.queriesOf(inJob)));
  }

  /** The verdict by the module's docs and code, the shipped sample, and the real results that the user gave. */
  verdictOn(text: string, module: ModuleName, collections: CollectionSet): Promise<QueryVerdict> {
    const { program } = splitTypes(text);
    return remember(this.#verdicts, `${module.module}\0${module.path}\0${module.reportedAs}\0${program}`, async () =>
      this.verdictAfter(await this.#runOnRealResults(program, module, collections), program, module, collections),
    );
  }

  /** The same for a caller that streams the real results itself, through a run from `startRun`. */
  async verdictAfter(
    real: RealRun | undefined,
    text: string,
    module: ModuleName,
    collections: CollectionSet,
  ): Promise<QueryVerdict> {
    // The types that the owner leaves out are no fault of the query.
    const { program } = splitTypes(text);
    // Most scans take every verdict from the built-in index, and never load this.
    const { tryQuery } = await import('./try-query.js');
    const { path } = module;
    return tryQuery(this.jq, real, {
      program,
      path,
      collections,
      catalog: this.project.catalog,
      shipped: shippedFor(module, collections),
      findsAll: this.settings.findsAll === true,
      lacksInvocation: program.includes('invocation') && !this.hasInvocation(),
      verdictOn: (other) => this.verdictOn(other, module, collections),
    });
  }

  startRun(program: string, name: ModuleName, collections: CollectionSet): RealRun {
    const { module, reportedAs } = name;
    // A shipped query knows what is no node, such as a ConfigMap.
    const mayGiveNothing =
      shippedFor(name, collections)?.isBehind(program) === true || this.expectations.touchesNoNode(module ?? '');
    return new RealRun(reportedAs ?? module ?? '', program, mayGiveNothing);
  }

  /** A module's results in the given events, and its samples. */
  realResultsOf({ module, reportedAs }: ModuleName): ModuleResults[] {
    const all = [
      this.settings.events?.get(reportedAs ?? module ?? ''),
      module === null ? undefined : this.samples.of(module),
    ];
    return all.filter((results) => results !== undefined);
  }

  /** Whether results hold the module's arguments. Here it is enough that a variable turns that on for some tasks. */
  hasInvocation(): boolean {
    return (this.#hasInvocation ??=
      this.settings.injectsInvocation || mayHaveInvocation(this.project, this.settings.release));
  }

  /** Whether a shipped query finds its node only in `invocation`, and results lack that. */
  wantsInvocation(shipped: ShippedQuery): boolean {
    // The tests show that a sample has the key only if its query needs it.
    return 'invocation' in shipped.sample && !this.hasInvocation();
  }

  async #runOnRealResults(
    program: string,
    module: ModuleName,
    collections: CollectionSet,
  ): Promise<RealRun | undefined> {
    const all = this.realResultsOf(module);
    if (all.length === 0) return undefined;
    const run = this.startRun(program, module, collections);
    const jobs = new Map<number, RealJob>();
    for (const results of all)
      for (const batch of results.batches()) {
        for (const { job, ...real } of batch) remember(jobs, job, () => new RealJob(this.jq)).add({ ...real, run });
        for (const job of jobs.values()) await job.flush();
      }
    for (const [number, job] of jobs) run.rows.set(number, job.rows.table.rows());
    return run;
  }
}

/** The shipped query for the version that is installed, or else for another. */
export function shippedFor(
  { module }: Pick<ModuleName, 'module'>,
  collections: CollectionSet,
): ShippedQuery | undefined {
  return module === null ? undefined : shippedQuery(module, collections.get(splitFqcn(module)[0])?.version ?? null);
}
