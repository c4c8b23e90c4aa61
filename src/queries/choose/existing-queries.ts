import type { QuerySet } from '../../awx/match-query.js';
import type { JsonObject } from '../../base/json.js';
import { remember } from '../../base/maps.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { compareNaming, type Comparison } from '../compare/compare-naming.js';
import { areSameNodes, nodesGiven } from '../compare/nodes-given.js';
import { breaks, type Fault } from '../judge/fault.js';
import { shippedFor, type Judge, type ModuleName } from '../judge/judge.js';
import { blockingFaultOf, faultThatLoses, type QueryVerdict, type Showing } from '../judge/verdict.js';
import type { ShippedQuery } from '../shipped/shipped-query.js';
import { checksumOf, type WrittenQuery } from '../written/entries.js';
import type { Objection } from './choice.js';
import { KindNamings } from './kind-namings.js';
import { keepsCase, objectionToWildcard, whyWildcardOvercounts } from './overcounts.js';
import { isRepairable, withRepairs } from './repair.js';

/** A query as it would be used. With `repairs`, it has had a step added for that fault. */
export interface Usable {
  readonly program: string;
  readonly repairs?: Fault;
}

export interface Surroundings {
  readonly collections: CollectionSet;
  /** The queries that a job has beside those that `cover` wrote. */
  readonly queries: QuerySet;
  /** What `cover` wrote earlier, with the user's edits. */
  readonly written: ReadonlyMap<string, WrittenQuery>;
  readonly rename: boolean;
  /** Whether a faulty query can be overridden, as it can from the collection that `cover` writes. */
  readonly canOverride: boolean;
}

/** The queries that are there before anything is chosen, and which of them can stay. */
export class ExistingQueries {
  readonly collections: CollectionSet;
  readonly queries: QuerySet;
  readonly namings: KindNamings;
  /** The written queries whose names hold: the user's, and without `--rename` the committed ones. */
  readonly held: ReadonlyMap<string, WrittenQuery>;
  readonly #comparisons = new Map<string, Promise<Comparison | undefined>>();
  readonly #rejected = new Map<string, Set<string>>();

  constructor(
    private readonly judge: Judge,
    private readonly around: Surroundings,
  ) {
    ({ collections: this.collections, queries: this.queries } = around);
    this.held = new Map(
      [...around.written].filter(([, { program, origin }]) => program && (origin === 'user' || !around.rename)),
    );
    this.namings = new KindNamings({
      jq: judge.jq,
      held: this.held,
      shipped: (fqcn) => this.shipped(fqcn),
      compare: (fqcn) => this.#compare(fqcn),
    });
  }

  verdictOn(program: string, module: ModuleName): Promise<QueryVerdict> {
    return this.judge.verdictOn(program, module, this.collections);
  }

  shipped(module: string | null): ShippedQuery | undefined {
    return shippedFor({ module }, this.collections);
  }

  /** A module that no task need use, whose query bears on the names of others. */
  sibling(fqcn: string): ModuleName {
    const [collection, name] = splitFqcn(fqcn);
    return { module: fqcn, reportedAs: fqcn, path: this.collections.get(collection)?.plugin('modules', name) ?? null };
  }

  /** The user's own entry that serves a key: an exact one, or a wildcard where no file has an exact one. */
  usersEntry(key: string): WrittenQuery | undefined {
    const { written } = this.around;
    const entry = written.get(key) ?? (this.queries.has(key) ? undefined : written.get(`${splitFqcn(key)[0]}.*`));
    return entry?.origin === 'user' ? entry : undefined;
  }

  /** The query that a module has without one of ours. Undefined if it has none. */
  async of(module: ModuleName): Promise<(Usable & { readonly objection?: Objection }) | undefined> {
    const usable = await this.#usable(module);
    if (!usable) return undefined;
    const overcounts = await this.#whyOvercounts(usable.program, module);
    if (overcounts) return { program: usable.program, objection: overcounts };
    const { fault } = (await this.verdictOn(usable.program, module)).shipped ?? {};
    const objection =
      (await this.objectionTo(usable.program, module)) ??
      (fault ? { code: 'faulty', fault } : await this.#objectionToNames(module));
    return { ...usable, objection };
  }

  /** The query with a repair, if that takes away the worst that is proven against it. */
  async repaired(program: string, module: ModuleName): Promise<Usable> {
    const fault = (await this.verdictOn(program, module)).faults.find(isRepairable);
    if (!fault) return { program };
    const next = withRepairs(program, module.module ?? '', fault, this.around.canOverride);
    const { faults } = await this.verdictOn(next, module);
    return fatalFaultOf({ faults }) ? { program } : { program: next, repairs: fault };
  }

  /** What the judge proves against a query, or an earlier run found on events that are no longer at hand. */
  async objectionTo(program: string, module: ModuleName): Promise<Objection | undefined> {
    const onReal = await this.objectionOnRealResults(program, module);
    const fault = fatalFaultOf(await this.verdictOn(program, module));
    return fault ? { code: 'faulty', fault } : onReal;
  }

  /** The same by real results alone. */
  async objectionOnRealResults(program: string, module: ModuleName): Promise<Objection | undefined> {
    const key = module.reportedAs ?? '';
    const real = this.judge.realResultsOf(module).length > 0 ? (await this.verdictOn(program, module)).real : undefined;
    const fault = real && fatalFaultOf(real);
    if (fault?.consequence === 'job-lost' || fault?.kind === 'query-false-node') this.reject(key, program);
    if (fault) return { code: 'faulty', fault };
    const recorded = this.around.written.get(key)?.rejected;
    return recorded?.length && recorded.includes(checksumOf(program)) ? { code: 'rejected-earlier' } : undefined;
  }

  /** Notes a faulty query, so that the written entry keeps later runs from going back to it. */
  reject(key: string, program: string): void {
    remember(this.#rejected, key, () => new Set()).add(checksumOf(program));
  }

  rejectedFor(key: string): string[] {
    return [...(this.#rejected.get(key) ?? [])];
  }

  /** The results on which a module's queries are compared: real ones, the shipped sample, and what the docs give each. */
  async knownResults(module: ModuleName, programs: readonly string[]): Promise<JsonObject[]> {
    const real = this.judge.realResultsOf(module).flatMap(({ successes }) => successes);
    const verdicts = await Promise.all(programs.map((program) => this.verdictOn(program, module)));
    const others = [this.shipped(module.module)?.sample, ...verdicts.map(({ example }) => example?.result)];
    return [...real, ...others.filter((result) => result !== undefined)];
  }

  async #usable(module: ModuleName): Promise<Usable | undefined> {
    const own = this.usersEntry(module.reportedAs ?? '');
    if (own) return own.program ? { program: own.program } : undefined;
    const program = this.queries.find(module.reportedAs)?.program;
    return program === undefined ? undefined : this.repaired(program, module);
  }

  /** A maintainer mends their own query, so only `cover` goes by this. */
  async #whyOvercounts(program: string, name: ModuleName): Promise<Objection | undefined> {
    if (!this.around.canOverride) return undefined;
    const { jq, expectations } = this.judge;
    const module = name.module ?? '';
    const shipped = this.shipped(module);
    if (await keepsCase(jq, program, shipped)) return { code: 'keeps-case' };
    if (!this.#hasOwnWildcard(name)) return undefined;
    const isVouchedFor = expectations.isRuled({ module, redirects: [] }) && !expectations.touchesNoNode(module);
    return !shipped && isVouchedFor ? undefined : objectionToWildcard(jq, program, module, this.#versionOf(module));
  }

  #hasOwnWildcard({ module, reportedAs }: ModuleName): boolean {
    const found = this.usersEntry(reportedAs ?? '') ? undefined : this.queries.find(reportedAs);
    return found?.match === 'wildcard' && found.entry.file.collection === splitFqcn(module ?? '')[0];
  }

  #versionOf(module: string): string | null {
    return this.collections.get(splitFqcn(module)[0])?.version ?? null;
  }

  async #objectionToNames({ module }: ModuleName): Promise<Objection | undefined> {
    const [comparison, shipped] = [await this.#compare(module ?? ''), this.shipped(module)];
    if (!comparison || !shipped) return undefined;
    const settled = await this.namings.of(shipped.kinds[0] ?? '');
    const agrees = async (): Promise<boolean> => {
      if (comparison.is === 'other') return !comparison.clashes;
      if (comparison.is === 'same' && !settled?.naming) return true;
      const [ours, theirs] = [await this.namings.follow(shipped), await this.#usable(this.sibling(module ?? ''))];
      if ('foreign' in ours || !theirs) return true;
      const given = await nodesGiven(this.judge.jq, theirs.program, shipped.sample);
      return (
        given.rows.length === 0 || areSameNodes(await nodesGiven(this.judge.jq, ours.program, shipped.sample), given)
      );
    };
    if (settled && !settled.isForeign && !(await agrees()))
      return { code: 'names-otherwise', model: settled.by === module ? undefined : settled.by };
    return comparison.is === 'other' && comparison.instability
      ? { code: 'unstable', instability: comparison.instability }
      : undefined;
  }

  /** Undefined unless the module has both a shipped query and a working one of its own. */
  #compare(fqcn: string): Promise<Comparison | undefined> {
    return remember(this.#comparisons, fqcn, async () => {
      const name = { module: fqcn, reportedAs: fqcn, path: null };
      // Such a wildcard sets no names, and trying it on each of hundreds of modules would take seconds.
      const isOverridden =
        this.around.canOverride && this.#hasOwnWildcard(name) && whyWildcardOvercounts(fqcn, this.#versionOf(fqcn));
      if (isOverridden || !(this.queries.find(fqcn) ?? this.usersEntry(fqcn))) return undefined;
      const [module, shipped] = [this.sibling(fqcn), this.shipped(fqcn)];
      const theirs = shipped && module.path !== null ? await this.#usable(module) : undefined;
      if (!shipped || !theirs || (await this.#whyOvercounts(theirs.program, module))) return undefined;
      const verdict = await this.verdictOn(theirs.program, module);
      const fault = fatalFaultOf(verdict);
      const isOut = verdict.shipped?.fault ?? (fault && !fault.lacksInvocation && fault.consequence !== 'report-lost');
      return isOut ? undefined : compareNaming(this.judge.jq, theirs.program, verdict, shipped);
    });
  }
}

/** The fault for which a query is given up. One that loses only some records stays, since another would rename the rest. */
function fatalFaultOf(showing: Pick<Showing, 'faults'>): Fault | undefined {
  return (
    faultThatLoses(showing, 'job-lost') ??
    blockingFaultOf(showing) ??
    faultThatLoses(showing, 'report-lost') ??
    showing.faults.find((fault) => breaks(fault) && fault.kind === 'query-false-node')
  );
}
