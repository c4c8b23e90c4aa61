import type { Jq } from '../../awx/jq/run.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import type { Collection } from '../../catalog/collection.js';
import type { Project } from '../../project/open.js';
import type { Prober } from '../probe/prober.js';
import type { RealResults } from '../real-results.js';
import type { QueryEvidence } from '../shipped/shipped-query.js';
import { chooseIdentity, parentField, withCommonField, type Holder } from './choose-identity.js';
import { isFromArguments, type Resource } from './find-resource.js';
import { followQuery } from './follow-query.js';
import { ModuleStudies, type Study } from './module-study.js';
import { tryDraft } from './try-draft.js';
import { ACCESSORY, SETTING } from './vocabulary.js';
import { withInfraType, writeDraft, type Draft, type Skipped } from './write-jq.js';

/** What the drafter works with. */
export interface DraftTools {
  readonly project: Project;
  readonly jq: Jq;
  readonly prober: Prober;
}

export interface DraftOrder {
  readonly collection: Collection;
  readonly collections: CollectionSet;
  /** By FQCN. A module's draft is the same whichever others are asked for. */
  readonly modules: readonly string[];
  /** The working query that a module has, or will have. Drafts follow its names and identities. */
  readonly existing: (fqcn: string) => Promise<string | undefined>;
  readonly results: RealResults;
  readonly infraType?: string;
  /** Whether the user says that a module works on a node, though its name is that of a catalogue, a login or the like. */
  readonly isVouchedFor?: (fqcn: string) => boolean;
}

export interface ModuleDraft extends Draft {
  readonly evidence: QueryEvidence;
  /** Whether what it counts is a thing of the taxonomy. */
  readonly isTyped: boolean;
  /** Whether it has no type and, by its name, only belongs to a node. */
  readonly isAccessory: boolean;
  /** Whether it counts what the module works on, and not something that this belongs to. */
  readonly isOfSubject: boolean;
  /** The module whose query it follows. */
  readonly model?: string;
}

/** A query that has yet to be tried, or why there is none. A final reason rules out the module's other resources too. */
type Attempt =
  | { readonly query: string; readonly notes: readonly string[]; readonly model?: string }
  | { readonly reason: string; readonly isFinal?: boolean; readonly model?: string };

const GIVE_EVENTS = 'give the events of a real run with --events';
const BY_HAND = 'write its query by hand';
const INJECT = 'set inject_invocation in ansible.cfg, or give an older release with --ansible-core';

/** A draft for each module, or the reason for none with the next step. */
export async function draftModules(tools: DraftTools, order: DraftOrder): Promise<(ModuleDraft | Skipped)[]> {
  const drafter = new Drafter(tools, order, new ModuleStudies(tools, order));
  const drafts: (ModuleDraft | Skipped)[] = [];
  for (const fqcn of order.modules) drafts.push(await drafter.draft(fqcn));
  return drafts;
}

class Drafter {
  constructor(
    private readonly tools: DraftTools,
    private readonly order: DraftOrder,
    private readonly studies: ModuleStudies,
  ) {}

  async draft(fqcn: string): Promise<ModuleDraft | Skipped> {
    const { reportedAs } = this.studies.resolve(fqcn);
    if (reportedAs !== null && reportedAs !== fqcn) return { fqcn, reason: `job events name it ${reportedAs}` };
    if (fqcn.split('.').length !== 3) return { fqcn, reason: 'AWX matches only names of three parts' };
    const study = this.studies.of(fqcn);
    if (!study) return { fqcn, reason: 'its code is not at hand; install its collection' };

    const { aside, noun } = study.subject;
    const isAside = aside !== undefined && !this.order.isVouchedFor?.(fqcn);
    // A machine's password is no node, but the machine is.
    const isWanted = (each: Resource): boolean => !isAside || (aside === 'no-node' && each.type !== undefined);
    const reasons: string[] = [];
    let model: string | undefined;
    for (const resource of resourcesOf(study).filter(isWanted)) {
      const holder = { study, resource };
      const attempt = await this.#attempt(holder);
      if ('reason' in attempt) {
        model ??= attempt.model;
        if (attempt.isFinal) return { fqcn, reason: attempt.reason, model };
        reasons.push(attempt.reason);
        continue;
      }
      const verdict = await tryDraft(this.tools, this.order.collections, holder, attempt.query);
      if ('evidence' in verdict) {
        const note = attempt.notes.join(' ') || undefined;
        const isTyped = resource.type !== undefined;
        const isAccessory =
          !isTyped && (study.subject.whole !== undefined || [ACCESSORY, SETTING].some((words) => words.test(noun)));
        return {
          fqcn,
          query: attempt.query,
          note,
          evidence: verdict.evidence,
          isTyped,
          isAccessory,
          isOfSubject: !resource.isReference && study.subject.whole === undefined,
          model: attempt.model,
        };
      }
      reasons.push(`its draft ${verdict.fault}; ${study.real.length > 0 ? BY_HAND : GIVE_EVENTS}`);
    }
    if (isAside) {
      const what = aside === 'catalogue' ? 'an entry of a catalogue' : 'no node';
      return {
        fqcn,
        reason: `by its name it works on ${what} (${noun}); if that is wrong, call it a resource under need: in .playgraph.yml`,
      };
    }
    return { fqcn, reason: reasons[0] ?? whyNothing(study), model };
  }

  async #attempt(holder: Holder): Promise<Attempt> {
    const { study, resource } = holder;
    const label =
      resource.noun === study.subject.noun && !resource.type ? resource.noun : this.studies.names.labelOf(resource);
    const owners = this.studies.names.ownersOf(label);
    const followed = await this.#follow(holder, label, owners);
    if (followed) return followed;

    const holders = owners.flatMap((fqcn) => this.#holders(fqcn, label));
    const identity = chooseIdentity(holders.length > 0 ? holders : [holder], label);
    if (typeof identity === 'string') return { reason: `${identity}; ${GIVE_EVENTS}` };
    const { kind, parents, systems } = identity;
    if (!resource.identifiers.has(kind))
      return { reason: `it does not return the ${kind} by which other modules identify a ${label}; ${GIVE_EVENTS}` };
    const lacking = [...systems, ...parents].filter((option) => !parentField(resource, option));
    const unknown = lacking.find((option) => systems.includes(option) || !study.options[option]?.required);
    if (unknown)
      return { reason: `a ${label} is unique only within its ${unknown}, which it does not return; ${BY_HAND}` };
    if (lacking.length > 0 && !study.hasArguments)
      return { reason: `only the task's options give the ${lacking.join(' and ')} of a ${label}; ${INJECT}` };

    // These two are unique among all of a system's things, whatever each module calls them.
    const prefix = `${this.order.collection.name}:${kind === 'serial' || kind === 'moid' ? kind : label}`;
    const { infraType } = this.order;
    const query = writeDraft(
      { study, resource: withCommonField(resource, holders, kind) },
      identity,
      prefix,
      resource.type ?? label,
      infraType ? { infra_type: infraType } : {},
    );
    const notes = [
      ...(resource.type
        ? []
        : [`No type of the taxonomy fits a ${label}; keep this only if one should count as a node.`]),
      ...(kind === 'name' ? ['Only a name identifies it; make sure that it is unique and never changes.'] : []),
      ...(isFromArguments(resource) || lacking.length > 0 ? [READS_ARGUMENTS] : []),
    ];
    return { query, notes };
  }

  /** Undefined if no query counts the thing yet. */
  async #follow(holder: Holder, label: string, owners: readonly string[]): Promise<Attempt | undefined> {
    let rival: string | undefined;
    for (const fqcn of new Set([...owners, ...this.studies.names.partsOf(label)])) {
      const program = fqcn === holder.study.fqcn ? undefined : await this.order.existing(fqcn);
      if (program === undefined) continue;
      const models = this.#holders(fqcn, label);
      for (const model of models) {
        const query = await followQuery(this.tools.jq, holder, model, program);
        const notes = [`It names a ${label} as the query of ${fqcn} does.`];
        if (isFromArguments(holder.resource)) notes.push(READS_ARGUMENTS);
        if (query) return { query: withInfraType(query, this.order.infraType), notes, model: fqcn };
      }
      if (models.length > 0 || owners.includes(fqcn)) rival ??= fqcn;
    }
    if (rival === undefined) return undefined;
    const reason = `it is not known to return all that the query of ${rival} names a ${label} by, so one would count twice`;
    return {
      reason: `${reason}; ${GIVE_EVENTS}, or ${BY_HAND}`,
      model: rival,
      isFinal: holder.resource.noun !== holder.study.subject.noun,
    };
  }

  /** The places where a module gives this thing. */
  #holders(fqcn: string, label: string): Holder[] {
    const study = this.studies.of(fqcn);
    if (!study) return [];
    return resourcesOf(study)
      .filter((resource) => resource.noun === label || this.studies.names.labelOf(resource) === label)
      .map((resource) => ({ study, resource }));
  }
}

const READS_ARGUMENTS =
  "It reads the task's options, so it can't tell check mode from a real run, and from ansible-core 2.21 it needs inject_invocation.";

/** A node that only the options name still goes before a part of it. */
function resourcesOf({ resources, inOptions, hasArguments, subject }: Study): Resource[] {
  const isPart = ({ noun }: Resource): boolean => subject.whole !== undefined && noun === subject.noun;
  return [
    ...resources.filter((each) => !isPart(each)),
    ...(hasArguments ? inOptions : []),
    ...resources.filter(isPart),
  ];
}

function whyNothing({ inOptions, real, subject }: Study): string {
  if (inOptions.length > 0) return `only the task's options name its resource; ${INJECT}`;
  const what = subject.whole ? `the ${subject.whole.noun} that it works on` : 'the resource itself';
  return real.some(({ isSuccess }) => isSuccess)
    ? `its real results hold no identifier of ${what}; ${BY_HAND}`
    : `its code and docs show no identifier of ${what}; ${GIVE_EVENTS}`;
}
