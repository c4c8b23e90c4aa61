import { QuerySet } from '../../awx/match-query.js';
import { remember } from '../../base/maps.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import { compareQuery, type Comparison } from '../../queries/compare/compare-query.js';
import { areSameNodes, jobLossIn, nodesGiven, type NodesGiven } from '../../queries/compare/nodes-given.js';
import { nodesInJobs } from '../../queries/compare/nodes-in-jobs.js';
import type { DraftTools } from '../../queries/draft/draft-modules.js';
import type { RealResults } from '../../queries/real-results.js';
import { shippedQuery, type ShippedQuery } from '../../queries/shipped/shipped-query.js';
import type { Naming } from '../../queries/write-program.js';
import { checksumOf, type WrittenQuery } from '../../queries/written/entries.js';
import type { WrittenPlace } from '../../queries/written/place.js';
import { KindNamings } from './kind-namings.js';

export type ModuleName = Pick<Resolution, 'module' | 'path' | 'reportedAs'>;

/** Why a query does not do. */
export interface Fault {
  readonly why: string;
  readonly losesJob: boolean;
}

/** The query that a module has without one of ours. */
export interface Standing {
  readonly program: string;
  readonly fault?: Fault;
}

const REJECTED_EARLIER: Fault = { why: 'An earlier run of cover found it faulty.', losesJob: true };

/** The queries that a job has beside those that `cover` wrote, and which of them stay. */
export class StandingQueries {
  readonly queries: QuerySet;
  readonly namings: KindNamings;
  /** The written queries whose names hold: the user's, and without `--rename` the committed ones. */
  readonly held: ReadonlyMap<string, WrittenQuery>;
  readonly #comparisons = new Map<string, Promise<Comparison | undefined>>();
  readonly #rejected = new Map<string, Set<string>>();

  constructor(
    private readonly tools: DraftTools,
    readonly collections: CollectionSet,
    private readonly place: Pick<WrittenPlace, 'copies' | 'queries'>,
    private readonly results: RealResults,
    renames: boolean,
  ) {
    const { files, external } = tools.prober.queriesOf(collections);
    this.queries = new QuerySet(
      [...files.values()].filter(({ collection }) => !place.copies.some(({ name }) => name === collection)),
      external,
    );
    this.held = new Map(
      [...place.queries].filter(([, { program, origin }]) => program && (origin === 'user' || !renames)),
    );
    this.namings = new KindNamings({
      jq: tools.jq,
      held: this.held,
      shipped: (fqcn) => this.shipped(fqcn),
      compare: (fqcn) => this.#compare(fqcn),
    });
  }

  /** The shipped query for the version that is installed, or else for another. */
  shipped(fqcn: string): ShippedQuery | undefined {
    return shippedQuery(fqcn, this.collections.get(splitFqcn(fqcn)[0])?.version ?? null);
  }

  /** The user's own entry that serves a key: an exact one, or a wildcard where no file has an exact one. */
  usersEntry(key: string): WrittenQuery | undefined {
    const { queries } = this.place;
    const entry = queries.get(key) ?? (this.queries.has(key) ? undefined : queries.get(`${splitFqcn(key)[0]}.*`));
    return entry?.origin === 'user' ? entry : undefined;
  }

  /** Undefined for a module without a query. */
  async of(resolution: ModuleName): Promise<Standing | undefined> {
    const program = this.#programOf(resolution.reportedAs);
    if (program === undefined) return undefined;
    const fault = await this.faultOf(program, resolution);
    if (fault) return { program, fault };
    const why = await this.#whyNotAsShipped(resolution.module ?? '');
    return why ? { program, fault: { why, losesJob: false } } : { program };
  }

  /** What real results, an earlier run, or the module's docs and code prove against a query. */
  async faultOf(program: string, resolution: ModuleName): Promise<Fault | undefined> {
    const onReal = await this.faultOnRealResults(program, resolution.reportedAs ?? '');
    if (onReal && onReal !== REJECTED_EARLIER) return onReal;
    const { findings } = await this.tools.prober.probe(program, resolution, this.collections);
    const proven = findings.filter(({ consequence, unproven }) => consequence && !unproven);
    const fault = proven.find(({ consequence }) => consequence === 'job-lost') ?? proven.find(({ always }) => always);
    // Older releases of AWX lose the job to a record without a name.
    const losesJob = fault?.consequence === 'job-lost' || fault?.kind === 'query-name-missing';
    return fault ? { why: fault.cause, losesJob } : onReal;
  }

  /** The same by real results alone, those of this run or an earlier one. */
  async faultOnRealResults(program: string, key: string): Promise<Fault | undefined> {
    const real = this.results.get(key);
    const given = real && (await nodesInJobs(this.tools.jq, program, real));
    const loss = given && jobLossIn(given);
    if (loss ?? given?.rows.some(({ name }) => name === '')) {
      this.reject(key, program);
      return { why: loss?.cause ?? 'It gives a node with an empty name.', losesJob: loss !== undefined };
    }
    const recorded = this.place.queries.get(key)?.rejected;
    return recorded?.length && recorded.includes(checksumOf(program)) ? REJECTED_EARLIER : undefined;
  }

  /** Notes a faulty query, so that the written entry keeps later runs from going back to it. */
  reject(key: string, program: string): void {
    remember(this.#rejected, key, () => new Set()).add(checksumOf(program));
  }

  rejectedFor(key: string): string[] {
    return [...(this.#rejected.get(key) ?? [])];
  }

  #programOf(key: string | null): string | undefined {
    const own = this.usersEntry(key ?? '');
    return own ? own.program || undefined : this.queries.find(key)?.program;
  }

  async #whyNotAsShipped(fqcn: string): Promise<string | undefined> {
    const comparison = await this.#compare(fqcn);
    if (!comparison || comparison.is === 'broken') return comparison?.why;
    const settled = await this.namings.of(this.shipped(fqcn)?.kinds[0] ?? '');
    const isSplit =
      settled !== undefined &&
      !settled.isForeign &&
      (comparison.is === 'other' ? comparison.clashes : !(await this.#agrees(fqcn, comparison, settled)));
    if (isSplit) return namesOtherwiseThan(settled.by);
    return comparison.is === 'other' ? comparison.unstable : undefined;
  }

  async #agrees(fqcn: string, { is }: Comparison, { naming }: { naming?: Naming }): Promise<boolean> {
    if (is === 'same' && !naming) return true;
    const shipped = this.shipped(fqcn) as ShippedQuery;
    const ours = await this.namings.follow(shipped);
    const on = (program: string): Promise<NodesGiven> => nodesGiven(this.tools.jq, program, [shipped.sample]);
    if ('foreign' in ours) return true;
    const theirs = await on(this.#programOf(fqcn) ?? '');
    return theirs.rows.length === 0 || areSameNodes(await on(ours.program), theirs);
  }

  #compare(fqcn: string): Promise<Comparison | undefined> {
    return remember(this.#comparisons, fqcn, async () => {
      const [program, shipped] = [this.#programOf(fqcn), this.shipped(fqcn)];
      const [collection, name] = splitFqcn(fqcn);
      const path = program && this.collections.get(collection)?.plugin('modules', name);
      if (!path || !shipped) return undefined;
      const { jq, prober } = this.tools;
      const comparison = await compareQuery(jq, program, shipped, () =>
        prober.probe(program, { module: fqcn, path }, this.collections),
      );
      // The module of a version that ours was not written for may return something else than the sample.
      return comparison.is === 'broken' && !shipped.fits && !(await this.#findsNodes(fqcn, path, shipped))
        ? undefined
        : comparison;
    });
  }

  async #findsNodes(module: string, path: string, shipped: ShippedQuery): Promise<boolean> {
    return (await this.tools.prober.probe(shipped.program(), { module, path }, this.collections)).records.length > 0;
  }
}

export const namesOtherwiseThan = (module: string | undefined): string =>
  `It gives a resource another name or identity than ${module ? `the query for ${module} does` : 'other queries do'}.`;
