import { QuerySet } from '../../awx/match-query.js';
import { groupBy, remember } from '../../base/maps.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import { compareQuery, type Comparison } from '../../queries/compare/compare-query.js';
import { areSameNodes, jobLossIn, nodesGiven, type NodesGiven } from '../../queries/compare/nodes-given.js';
import type { DraftTools } from '../../queries/draft/draft-modules.js';
import type { RealResults } from '../../queries/real-results.js';
import { shippedModulesOf, shippedQuery, type ShippedQuery } from '../../queries/shipped/shipped-query.js';
import type { Naming } from '../../queries/write-program.js';
import type { WrittenQuery } from '../../queries/written/entries.js';

/** Whether a query that a module has without `cover` works. */
export type Standing =
  | { readonly works: true; readonly program: string }
  | { readonly works: false; readonly why: string; readonly losesJob: boolean };

/** How the queries that stay name a kind of resource: as ours do, in a way that ours adopt, or in one that they can't. */
type KindNaming = { readonly by?: string; readonly naming?: Naming; readonly isForeign?: boolean } | undefined;

/** The queries that a job has beside those that `cover` wrote, and which of them stay. */
export class StandingQueries {
  readonly queries: QuerySet;
  readonly #comparisons = new Map<string, Promise<Comparison | undefined>>();
  readonly #kinds = new Map<string, Promise<KindNaming>>();

  constructor(
    private readonly tools: DraftTools,
    readonly collections: CollectionSet,
    private readonly earlier: {
      readonly collection: string | undefined;
      readonly queries: ReadonlyMap<string, WrittenQuery>;
    },
    private readonly results: RealResults,
  ) {
    const { files, external } = tools.prober.queriesOf(collections);
    this.queries = new QuerySet(
      [...files.values()].filter(({ collection }) => collection !== earlier.collection),
      external,
    );
  }

  /** The shipped query for the version that is installed, or else for another. */
  shipped(fqcn: string): ShippedQuery | undefined {
    return shippedQuery(fqcn, this.collections.get(splitFqcn(fqcn)[0])?.version ?? null);
  }

  /** Undefined for a module without a query. */
  async of(resolution: Pick<Resolution, 'module' | 'path' | 'reportedAs'>): Promise<Standing | undefined> {
    const program = this.#programOf(resolution.reportedAs);
    if (program === undefined) return undefined;
    const { jq, prober } = this.tools;
    const real = this.results.get(resolution.reportedAs ?? '')?.map(({ result }) => result);
    const given = real && (await nodesGiven(jq, program, real));
    const loss = given && jobLossIn(given);
    if (loss) return { works: false, why: loss.cause, losesJob: true };
    if (given?.rows.some(({ name }) => name === ''))
      return { works: false, why: 'It gives a node with an empty name.', losesJob: false };
    const { findings } = await prober.probe(program, resolution, this.collections);
    const proven = findings.filter(({ consequence, unproven }) => consequence && !unproven);
    const fault = proven.find(({ consequence }) => consequence === 'job-lost') ?? proven.find(({ always }) => always);
    // Older releases of AWX lose the job to a record without a name.
    const losesJob = fault?.consequence === 'job-lost' || fault?.kind === 'query-name-missing';
    if (fault) return { works: false, why: fault.cause, losesJob };
    const why = await this.#whyNotAsShipped(resolution.module ?? '');
    return why ? { works: false, why, losesJob: false } : { works: true, program };
  }

  /** A shipped query's text with the names that the others give, or the module whose query it can't follow. */
  async follow(shipped: ShippedQuery): Promise<{ program: string } | { foreign: string }> {
    const namings = new Map<string, Naming>();
    for (const kind of shipped.kinds) {
      const settled = await this.#namingOf(kind);
      if (settled?.isForeign) return { foreign: settled.by ?? '' };
      if (settled?.naming) namings.set(kind, settled.naming);
    }
    return { program: shipped.program(namings) };
  }

  #programOf(key: string | null): string | undefined {
    const own = this.earlier.queries.get(key ?? '');
    return own?.origin === 'user' ? own.program || undefined : this.queries.find(key)?.program;
  }

  async #whyNotAsShipped(fqcn: string): Promise<string | undefined> {
    const comparison = await this.#compare(fqcn);
    if (!comparison || comparison.is === 'broken') return comparison?.why;
    const settled = await this.#namingOf(this.shipped(fqcn)?.kinds[0] ?? '');
    const isSplit =
      settled !== undefined &&
      !settled.isForeign &&
      (comparison.is === 'other' ? comparison.clashes : !(await this.#agrees(fqcn, comparison, settled)));
    if (isSplit)
      return `It gives a resource another name or identity than ${settled.by ? `the query for ${settled.by} does` : 'other queries do'}.`;
    return comparison.is === 'other' ? comparison.unstable : undefined;
  }

  async #agrees(fqcn: string, { is }: Comparison, { naming }: { naming?: Naming }): Promise<boolean> {
    if (is === 'same' && !naming) return true;
    const shipped = this.shipped(fqcn) as ShippedQuery;
    const ours = await this.follow(shipped);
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

  /** A user's edit settles it, then a query that agrees with ours, then the naming that most have. With none, ours holds. */
  #namingOf(kind: string): Promise<KindNaming> {
    return remember(this.#kinds, kind, async () => {
      const isEdited = (fqcn: string): number => Number(this.earlier.queries.get(fqcn)?.origin === 'user');
      const renamed: { by: string; naming: Naming }[] = [];
      let foreign: KindNaming;
      for (const by of shippedModulesOf(kind).sort((a, b) => isEdited(b) - isEdited(a))) {
        const comparison = await this.#compare(by);
        if (comparison?.is === 'same') return { by };
        if (comparison?.is === 'renamed' && isEdited(by)) return { by, naming: comparison.naming };
        if (comparison?.is === 'renamed') renamed.push({ by, naming: comparison.naming });
        if (comparison?.is === 'other' && !comparison.unstable) foreign ??= { by, isForeign: true };
      }
      const groups = [...groupBy(renamed, ({ naming }) => JSON.stringify(naming)).values()];
      return renamed.length === 0 ? foreign : (groups.find(({ length }) => length * 2 > renamed.length)?.[0] ?? {});
    });
  }
}
