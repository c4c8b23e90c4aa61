import { omit } from '../../base/json.js';
import type { Collection } from '../../catalog/collection.js';
import type { Need } from '../../catalog/modules/need/judge.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import { jobLossIn, nodesGiven } from '../../queries/compare/nodes-given.js';
import type { DraftTools } from '../../queries/draft/draft-modules.js';
import type { RealResults } from '../../queries/real-results.js';
import { shippedUnnamed } from '../../queries/shipped/read-shipped.js';
import type { WrittenQuery } from '../../queries/written/entries.js';
import type { Expectations } from '../need.js';
import type { StandingQueries } from './standing-queries.js';

/** What `cover` does about a module. With both, the query is written but does not count the module. */
export interface Choice {
  readonly query?: WrittenQuery;
  /** Why the module stays without a working query, and the next step. */
  readonly left?: string;
  /** Why the query that it has from elsewhere does not do. */
  readonly replaces?: string;
}

const IN_LIBRARY =
  'It lies in a library folder, so job events give only its bare name, which no key can match. Move it to plugins/modules of a collection under collections/ansible_collections, call it by its full name, and run cover again.';
const WANTS_INVOCATION =
  'Only its arguments name the resource, and from ansible-core 2.21 a result leaves them out. Give an older release with --ansible-core if your jobs run one, or set inject_invocation = True in ansible.cfg; then run cover again.';

/** Chooses for each module the query that it keeps, a shipped one or a draft. */
export class QueryChooser {
  constructor(
    private readonly tools: DraftTools,
    readonly standing: StandingQueries,
    private readonly expectations: Expectations,
    private readonly earlier: ReadonlyMap<string, WrittenQuery>,
    private readonly results: RealResults,
  ) {}

  /** Undefined if the module needs nothing of the written collection. */
  async choose(resolution: Resolution): Promise<Choice | undefined> {
    const { standing } = this;
    const present = this.earlier.get(resolution.reportedAs ?? '');
    const theirs = await standing.of(resolution);
    if (present?.origin === 'user') {
      const left =
        theirs?.works === false
          ? `Its query was edited, and is kept. ${theirs.why} Mend it, or delete it and run cover again.`
          : undefined;
      return { query: present, left };
    }
    const { need, isExempt } = this.expectations.of(resolution, standing.collections, standing.queries);
    if (isExempt && theirs?.works !== false) return undefined;
    const choice = isExempt ? {} : await this.#ours(resolution, present, need, theirs?.works === true);
    if (theirs?.works) return this.#ifItMisses(resolution, theirs.program, choice);
    if (!theirs || choice.query) return { ...choice, replaces: theirs?.why };
    // With no query for this module, the job's other nodes are at least stored.
    const query: WrittenQuery | undefined = theirs.losesJob
      ? { program: '', origin: 'off', evidence: 'read' }
      : undefined;
    const left =
      choice.left && `Its query is broken${query ? ', and is switched off' : ''}. ${theirs.why} ${choice.left}`;
    return query || left ? { query, left, replaces: theirs.why } : undefined;
  }

  /** A query that nothing else speaks against is replaced if real results show that it finds no node where ours does. */
  async #ifItMisses(resolution: Resolution, theirs: string, { query }: Choice): Promise<Choice | undefined> {
    const { reportedAs } = resolution;
    const replaces = 'It gives no node on real results that hold one.';
    if (query?.origin !== 'events' && !(query && (await this.#proves(query.program, reportedAs)))) return undefined;
    const isProven = this.results.has(reportedAs ?? '');
    const isMissed = isProven
      ? !(await this.#proves(theirs, reportedAs))
      : query.origin === 'events' && !(await this.#isSound(theirs, resolution));
    return isMissed ? { query, replaces } : undefined;
  }

  async #ours(
    resolution: Resolution,
    present: WrittenQuery | undefined,
    need: Need | undefined,
    isSpare: boolean,
  ): Promise<Choice> {
    const { reportedAs: key } = resolution;
    const module = resolution.module ?? '';
    if (isSpare && !this.results.has(key ?? '') && present?.origin !== 'events') return {};
    if (module.startsWith('ansible.legacy.')) return { left: IN_LIBRARY };
    if (key?.split('.').length !== 3)
      return {
        left: `Job events name ${key}, and AWX matches only names of three parts. Move the module to the top of plugins/modules.`,
      };
    if (splitFqcn(module)[0] === this.tools.project.catalog.sourceCollection?.name)
      return {
        left: `It is a module of this collection, whose own file is the place for its query: playgraph generate . --module ${module} --write`,
      };

    const kept = present?.program ? present : undefined;
    const choice =
      (await this.#shipped(resolution)) ??
      (await this.#keptDraft(resolution, kept)) ??
      (await this.#draft(resolution, need));
    const query = choice.query ?? kept;
    if (!query) return choice;
    if (
      !choice.query &&
      query.origin !== 'shipped' &&
      (query.evidence === 'ran' || (await this.#isSound(query.program, resolution)))
    )
      return { query };
    const hasRun =
      (kept?.program === query.program && kept.evidence === 'ran') || (await this.#proves(query.program, key));
    return { ...choice, query: hasRun ? { ...query, evidence: 'ran' } : query };
  }

  async #shipped(resolution: Resolution): Promise<Choice | undefined> {
    const { standing, tools } = this;
    const module = resolution.module ?? '';
    const [shipped, unnamed] = [standing.shipped(module), shippedUnnamed(module)];
    if (unnamed) return { left: `${unnamed} To have the resource counted, follow the task with one that looks it up.` };
    if (!shipped) return undefined;
    const ours = await standing.follow(shipped);
    if ('foreign' in ours)
      return {
        left: `The query for ${ours.foreign} names the same resources by fields that ours does not find, so ours would count them twice. Add one by hand that gives the same names.`,
      };
    const { program } = ours;
    const real = this.results.get(resolution.reportedAs ?? '')?.map(({ result }) => result) ?? [];
    if (real.length > 0 && jobLossIn(await nodesGiven(tools.jq, program, real))) return undefined;
    const isProven = await this.#proves(program, resolution.reportedAs);
    if (!isProven && program.includes('invocation') && !tools.prober.hasInvocation()) {
      const { rows } = await nodesGiven(tools.jq, program, [omit(shipped.sample, 'invocation')]);
      if (rows.length === 0) return { left: WANTS_INVOCATION };
    }
    if (!shipped.fits && !isProven && !(await this.#isSound(program, resolution))) return undefined;
    return { query: { program, origin: 'shipped', evidence: shipped.evidence } };
  }

  /** Nodes are told apart across jobs by name, so a draft stays as it is for as long as it works. */
  async #keptDraft(resolution: Resolution, query: WrittenQuery | undefined): Promise<Choice | undefined> {
    if (!query || query.origin === 'shipped') return undefined;
    const isProven = await this.#proves(query.program, resolution.reportedAs);
    const holds = this.results.has(resolution.reportedAs ?? '')
      ? isProven
      : query.evidence === 'ran' || (await this.#isSound(query.program, resolution));
    return holds ? { query } : undefined;
  }

  async #draft(resolution: Resolution, need: Need | undefined): Promise<Choice> {
    const { standing, results } = this;
    const { collections } = standing;
    const module = resolution.module ?? '';
    const collection = collections.get(splitFqcn(module)[0]);
    if (!collection) return { left: 'It is a module of Ansible itself. Add a query for it by hand.' };
    const isVouchedFor = need?.kind === 'resource' && this.expectations.isRuled(resolution);
    const existing = (fqcn: string): Promise<string | undefined> => this.#existing(collection, fqcn, module);
    const { draftModules } = await import('../../queries/draft/draft-modules.js');
    const [draft] = await draftModules(this.tools, {
      collection,
      collections,
      modules: [module],
      existing,
      results,
      isVouchedFor: () => isVouchedFor,
    });
    if (!draft || 'reason' in draft) {
      const reason = draft?.reason ?? '';
      const otherwise = reason.includes('need:')
        ? 'If it is right, call it no-node there'
        : 'If it touches no node, say so under need: in .playgraph.yml';
      return { left: `No query could be drafted: ${reason}. ${otherwise}.` };
    }
    if (!isVouchedFor && !draft.isTyped && (draft.isAccessory || draft.evidence !== 'ran'))
      return {
        left: `${need?.kind === 'unsure' ? 'It is not clear what it works on' : 'What it works on has no type in the taxonomy'}, and may be no node. Say which under need: in .playgraph.yml, as resource or no-node, and run cover again.`,
      };
    return {
      query: { program: draft.query, evidence: draft.evidence, origin: draft.evidence === 'ran' ? 'events' : 'draft' },
    };
  }

  /** The working query that another module has or would get, for a draft to follow. */
  async #existing(collection: Collection, fqcn: string, drafted: string): Promise<string | undefined> {
    if (fqcn === drafted) return undefined;
    const path = collection.plugin('modules', splitFqcn(fqcn)[1]) ?? null;
    const theirs = await this.standing.of({ module: fqcn, reportedAs: fqcn, path });
    if (theirs?.works) return theirs.program;
    const shipped = this.standing.shipped(fqcn);
    const ours = shipped && (await this.standing.follow(shipped));
    return ours && 'program' in ours ? ours.program : this.earlier.get(fqcn)?.program || undefined;
  }

  /** Whether it gives nodes on the module's real results, and loses none to a fault. */
  async #proves(program: string, key: string | null): Promise<boolean> {
    const real = this.results.get(key ?? '')?.map(({ result }) => result);
    const given = real && (await nodesGiven(this.tools.jq, program, real));
    return given !== undefined && given.rows.length > 0 && !jobLossIn(given);
  }

  /** Whether it gives nodes on what the module's docs and code say that it returns. */
  async #isSound(program: string, resolution: Resolution): Promise<boolean> {
    const { records, findings } = await this.tools.prober.probe(program, resolution, this.standing.collections);
    return (
      records.length > 0 && !findings.some(({ consequence, always, unproven }) => consequence && (always || !unproven))
    );
  }
}
