import { dirname, resolve } from 'node:path';
import type { ListingFault } from '../awx/listing.js';
import type { Match, QuerySet } from '../awx/match-query.js';
import { problem, type Diagnostic } from '../base/diagnostics.js';
import type { JsonObject } from '../base/json.js';
import { remember } from '../base/maps.js';
import { redact } from '../base/redact.js';
import type { PluginScope } from '../catalog/plugin-scope.js';
import type { Resolution } from '../catalog/resolve-module.js';
import type { Project } from '../project/open.js';
import { breaks } from '../queries/judge/fault.js';
import { shippedFor, type Judge, type ModuleName } from '../queries/judge/judge.js';
import type { RealRun } from '../queries/judge/real-run.js';
import { isReal } from '../queries/judge/trial.js';
import { isWrittenName, type WrittenCollection } from '../queries/written/identify.js';
import { faultInFull } from '../report/sentences/faults.js';
import { listingFaultInWords } from '../report/sentences/jobs.js';
import { byCounting } from './by-offer.js';
import { outlastsCover } from './cover/job-obstacles.js';
import { judgeModule } from './module-status.js';
import type { ReplayedJob } from './replay/losses.js';
import type { Verdict } from './types.js';

/** The queries that the jobs of a project run with, and why a module has none. */
export class JobQueries {
  readonly queries: QuerySet;
  readonly #runs = new Map<string, { run: RealRun; module: ModuleName; match: Match }>();
  readonly #withInvocation = new Set<string>();
  readonly #needsInvocation = new Map<string, boolean>();

  /** @param afterCover The queries that `cover` would leave, to use in place of the present ones. */
  constructor(
    readonly judge: Judge,
    readonly scope: PluginScope = judge.project.catalog.rootScope,
    private readonly afterCover?: QuerySet,
  ) {
    this.queries = afterCover ?? judge.queriesOf(scope.collections);
  }

  /** The collection that `cover` wrote, if these jobs have one. A project's own goes before one in the image. */
  writtenCollection(): WrittenCollection | null {
    const name = [...this.queries.files.keys()].findLast(isWrittenName);
    const version = name && this.scope.collections.inJob.get(name)?.listed.version;
    return name && version ? { name, version } : null;
  }

  /** Whether the only collection that stops these jobs now is the one that `cover` writes anew. */
  mendsListing(): boolean {
    if (!this.afterCover) return false;
    return this.judge.listingFaultsOf(this.scope.collections).length > 0 && this.#listingFaults().length === 0;
  }

  #listingFaults(): readonly ListingFault[] {
    const faults = this.judge.listingFaultsOf(this.scope.collections);
    return this.afterCover ? faults.filter((fault) => outlastsCover(this.judge.project, fault)) : faults;
  }

  /** A module's status by its key alone, without a trial of the query. */
  statusOf(resolution: Resolution): Verdict {
    const { queries, judge } = this;
    const { collections } = this.scope;
    const { isExempt } = judge.expectations.of(resolution, collections, queries);
    const found = judgeModule(resolution, { loader: judge.project.loader, collections, queries, isExempt });
    return byCounting(judge, { resolution, collections }, found);
  }

  /** The run that takes all results of an action. Undefined if no key matches it. */
  runFor(action: string, resolution?: Resolution): RealRun | undefined {
    const match = this.queries.find(action);
    if (!match) return undefined;
    return remember(this.#runs, action, () => {
      const { module: name, path } = resolution ?? this.scope.resolve(action);
      const module = { module: name ?? action, reportedAs: action, path };
      return { run: this.judge.startRun(match.program, module, this.scope.collections), module, match };
    }).run;
  }

  /** Notes a result, and says whether it lacks the `invocation` in which alone its module names a node. */
  lacksInvocation({ action }: RealRun, result: JsonObject): boolean {
    if ('invocation' in result) this.#withInvocation.add(action);
    const { module, run } = this.#runs.get(action) ?? {};
    if (!module || 'invocation' in result || !run?.program.includes('invocation')) return false;
    return remember(
      this.#needsInvocation,
      action,
      () => 'invocation' in (shippedFor(module, this.scope.collections)?.sample ?? {}),
    );
  }

  /** AWX lists every collection and loads every query file before it looks at an event. */
  loseToBrokenFiles(job: ReplayedJob): void {
    for (const { loadError, path } of this.queries.files.values())
      if (loadError)
        job.lose(
          { reason: 'query-file-invalid', severity: 'error', consequence: 'job-lost', module: null, task: null },
          () =>
            `${this.judge.project.workspace.label(path)} can't be loaded: ${loadError.message} The whole job loses its nodes.`,
        );
    const { workspace } = this.judge.project;
    const faults = this.#runs.size > 0 ? this.#listingFaults() : [];
    const fault = faults.find(({ code }) => code !== 'query-file');
    if (fault) job.loseToListing(listingFaultInWords(fault, (path) => workspace.label(path)));
  }

  /** Warns of what `check` would call an error in the queries that ran, though these results did not show it. */
  async otherFaults(): Promise<Diagnostic[]> {
    const found = Array.from(this.#runs.values(), async ({ run, module, match: { entry } }) => {
      const { faults } = await this.judge.verdictAfter(run, run.program, module, this.scope.collections);
      const isUnseen = (kind: string): boolean => !run.faults.some((each) => each.kind === kind && breaks(each));
      // The events themselves show whether the job's results have `invocation`.
      const hasArguments = this.#withInvocation.has(run.action);
      return faults
        .filter(({ lacksInvocation }) => !(lacksInvocation && hasArguments))
        .filter((fault) => breaks(fault) && !fault.trials.some(isReal) && isUnseen(fault.kind))
        .map((fault) => ({
          ...problem(
            'warning',
            'query-broken',
            entry.line,
            redact(`The query for ${run.action} fails on other results than these. ${faultInFull(fault)}`),
          ),
          file: this.judge.project.workspace.label(entry.file.path),
        }));
    });
    return (await Promise.all(found)).flat();
  }
}

/**
 * A project's `collections` folder counts only for a playbook that lies beside it, until `cover` has put it on the path
 * of every playbook.
 */
export function scopeOfPlaybook({ workspace, catalog }: Project, playbook: string, isAfterCover = false): PluginScope {
  const path = resolve(workspace.source.home, playbook);
  return workspace.contains(path) && workspace.files.isFile(path)
    ? catalog.scopeAt(dirname(path), !isAfterCover)
    : catalog.rootScope;
}
