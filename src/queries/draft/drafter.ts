import type { CollectionSet } from '../../catalog/collection-set.js';
import type { Collection } from '../../catalog/collection.js';
import type { Fault } from '../judge/fault.js';
import type { Judge } from '../judge/judge.js';
import type { QueryVerdict } from '../judge/verdict.js';
import { chooseIdentity, parentField, withCommonField, type Holder } from './choose-identity.js';
import { draftDevice } from './draft-device.js';
import type { Draft, DraftNote, NoDraft } from './draft.js';
import type { Device } from './find-device.js';
import { ARGUMENTS, isFromArguments, type Resource } from './find-resource.js';
import { followQuery } from './follow-query.js';
import { hidesFailure, missesUnchanged } from './guards.js';
import { idFormOf } from './id-form.js';
import { ModuleProfiles, type ModuleProfile } from './module-profile.js';
import { ACCESSORY, SETTING, STANDS_ALONE, SYSTEM_OPTION } from './vocabulary.js';
import { writeDraft } from './write-jq.js';

/** The working query that a module has, or will have. Drafts follow its names and identities. */
export type QueryLookup = (fqcn: string) => Promise<string | undefined>;

/** A query that has yet to be judged, or why there is none. A final reason rules out the module's other resources too. */
type Attempt = Pick<Draft, 'query' | 'notes' | 'model'> | (NoDraft & { readonly isFinal?: boolean });

/** Drafts queries for one collection. A module's draft is the same whichever others are asked for. */
export class Drafter {
  readonly #profiles: ModuleProfiles;

  constructor(
    private readonly judge: Judge,
    private readonly collection: Collection,
    private readonly collections: CollectionSet,
  ) {
    this.#profiles = new ModuleProfiles(judge, collection, collections);
  }

  /** @param isVouchedFor Whether the user says that it works on a node, though its name is that of a login or the like. */
  async draft(fqcn: string, existing: QueryLookup, isVouchedFor = false): Promise<Draft | NoDraft> {
    const { reportedAs } = this.#profiles.resolve(fqcn);
    if (reportedAs !== null && reportedAs !== fqcn) return { code: 'reported-as', action: reportedAs };
    if (fqcn.split('.').length !== 3) return { code: 'not-three-parts' };
    const profile = this.#profiles.of(fqcn);
    if (!profile) return { code: 'not-installed' };
    const hasRealResults = profile.successes.length > 0;
    const { device } = profile;
    const draft =
      device && !profile.resources.some(standsAlone)
        ? await this.#ofDevice(profile, device, existing)
        : await this.#ofResult(profile, existing, isVouchedFor);
    return 'code' in draft ? { ...draft, hasRealResults } : draft;
  }

  async #ofDevice(profile: ModuleProfile, device: Device, existing: QueryLookup): Promise<Draft | NoDraft> {
    const isTyped = device.type !== undefined || this.#isUsersType('device');
    const option = [...device.options, device.port ?? ''].find(
      (each) => profile.dropped.has(each) || profile.dropped.has(each.split('.')[0] ?? ''),
    );
    if (option) return { code: 'drops-option', option };
    if (!profile.hasArguments) return isTyped ? { code: 'only-in-options' } : { code: 'no-identifier' };
    const attempt = await draftDevice(this.judge.jq, device, this.#otherQueries(profile.fqcn, existing));
    if ('code' in attempt) return attempt;
    const verdict = await this.judge.verdictOn(attempt.query, profile.resolution, this.collections);
    return (
      whyRefused(verdict, { path: ARGUMENTS, isReference: true }) ?? {
        ...attempt,
        notes: isTyped || attempt.model ? attempt.notes : [{ code: 'untyped', label: 'device' }, ...attempt.notes],
        evidence: verdict.real?.givesNodes ? 'ran' : 'read',
        isTyped,
        // A controller is called an appliance too, so real results are not enough to count one.
        isAccessory: !isTyped,
        isOfSubject: false,
      }
    );
  }

  async *#otherQueries(fqcn: string, existing: QueryLookup): AsyncGenerator<[string, string]> {
    for (const name of this.collection.pluginNames('modules').toSorted()) {
      const model = `${this.collection.name}.${name}`;
      const program = model === fqcn ? undefined : await existing(model);
      if (program !== undefined) yield [model, program];
    }
  }

  #isUsersType(label: string): boolean {
    return this.judge.project.config.deviceTypes?.includes(label) ?? false;
  }

  async #ofResult(profile: ModuleProfile, existing: QueryLookup, isVouchedFor: boolean): Promise<Draft | NoDraft> {
    const { aside, noun, whole } = profile.subject;
    const isAside = aside !== undefined && !isVouchedFor;
    // A machine's password is no node, but the machine is.
    const isWanted = (each: Resource): boolean => !isAside || (aside === 'no-node' && each.type !== undefined);
    const reasons: NoDraft[] = [];
    for (const resource of resourcesOf(profile).filter(isWanted)) {
      const attempt = await this.#attempt({ profile, resource }, existing);
      if ('code' in attempt) {
        reasons.push(attempt);
        if (attempt.isFinal) return attempt;
        continue;
      }
      const verdict = await this.judge.verdictOn(attempt.query, profile.resolution, this.collections);
      const refusal = whyRefused(verdict, resource);
      if (refusal) {
        reasons.push(refusal);
        continue;
      }
      const isTyped = resource.type !== undefined || this.#isUsersType(this.#labelOf({ profile, resource }));
      return {
        ...attempt,
        evidence: verdict.real?.givesNodes ? 'ran' : 'read',
        isTyped,
        isAccessory: !isTyped && (whole !== undefined || [ACCESSORY, SETTING].some((words) => words.test(noun))),
        isOfSubject: !resource.isReference && whole === undefined,
      };
    }
    if (isAside) return { code: aside, noun };
    const nothing: NoDraft =
      profile.inOptions.length > 0 ? { code: 'only-in-options' } : { code: 'no-identifier', whole: whole?.noun };
    return { ...(reasons[0] ?? nothing), model: reasons.find(({ model }) => model)?.model };
  }

  #labelOf({ profile, resource }: Holder): string {
    return resource.noun === profile.subject.noun && !resource.type
      ? resource.noun
      : this.#profiles.names.labelOf(resource);
  }

  async #attempt(holder: Holder, existing: QueryLookup): Promise<Attempt> {
    const { profile, resource } = holder;
    const label = this.#labelOf(holder);
    const owners = this.#profiles.ownersOf(label);
    const followed = await this.#follow(holder, label, owners, existing);
    if (followed) return followed;

    const holders = owners.flatMap((fqcn) => this.#holders(fqcn, label));
    const identity = chooseIdentity(holders.length > 0 ? holders : [holder], label);
    if ('code' in identity) return identity;
    const { kind, parents, systems } = identity;
    if (!resource.identifiers.has(kind)) return { code: 'lacks-identifier', label, identifier: kind };
    if (hidesFailure(holder, kind)) return { code: 'hides-failure' };
    const lacking = [...systems, ...parents].filter((option) => !parentField(resource, option));
    const dropped = lacking.find((option) => profile.dropped.has(option));
    if (dropped) return { code: 'drops-option', option: dropped };
    const parent = lacking.find((option) => systems.includes(option) || !profile.options[option]?.required);
    if (parent) return { code: 'lacks-parent', label, parent };
    if (lacking.length > 0 && !profile.hasArguments) return { code: 'parents-in-options', label, parents: lacking };

    // These two are unique among all of a system's things, whatever each module calls them.
    const prefix = `${this.collection.name}:${kind === 'serial' || kind === 'moid' ? kind : label}`;
    const notes: DraftNote[] = [];
    if (!resource.type && !this.#isUsersType(label)) notes.push({ code: 'untyped', label });
    if (kind === 'name') notes.push({ code: 'only-name' });
    if (isFromArguments(resource) || lacking.length > 0) notes.push({ code: 'reads-arguments' });
    const common = { profile, resource: withCommonField(resource, holders, kind) };
    if (missesUnchanged(common, kind)) notes.push({ code: 'misses-unchanged' });
    const alike = holders.map((each) => ({ ...each, resource: withCommonField(each.resource, holders, kind) }));
    const form = idFormOf(common, alike, kind);
    if (form === 'integer' && servesOneInstallation(profile)) notes.push({ code: 'local-id' });
    return { query: writeDraft(common, { ...identity, form }, prefix, resource.type ?? label), notes };
  }

  /** Undefined if no query counts the thing yet. */
  async #follow(
    holder: Holder,
    label: string,
    owners: readonly string[],
    existing: QueryLookup,
  ): Promise<Attempt | undefined> {
    let rival: string | undefined;
    for (const model of new Set([...owners, ...this.#profiles.names.partsOf(label)])) {
      const program = model === holder.profile.fqcn ? undefined : await existing(model);
      if (program === undefined) continue;
      const places = this.#holders(model, label);
      for (const place of places) {
        const query = await followQuery(this.judge.jq, holder, place, program);
        const notes: DraftNote[] = [{ code: 'follows', label, model }];
        if (isFromArguments(holder.resource)) notes.push({ code: 'reads-arguments' });
        if (query) return { query, notes, model };
      }
      if (places.length > 0 || owners.includes(model)) rival ??= model;
    }
    const isFinal = holder.resource.noun !== holder.profile.subject.noun;
    return rival === undefined ? undefined : { code: 'cannot-follow', label, model: rival, isFinal };
  }

  /** The places where a module gives this thing. */
  #holders(fqcn: string, label: string): Holder[] {
    const profile = this.#profiles.of(fqcn);
    if (!profile) return [];
    return resourcesOf(profile)
      .filter((resource) => resource.noun === label || this.#profiles.names.labelOf(resource) === label)
      .map((resource) => ({ profile, resource }));
  }
}

/** A device's volumes and machines are nodes of their own, if more than a name tells them apart. The rest is part of it. */
const standsAlone = ({ type = '', identifiers }: Resource): boolean =>
  STANDS_ALONE.test(type) && [...identifiers.keys()].some((kind) => kind !== 'name');

/** A public cloud's address has a default, or no option. */
const servesOneInstallation = ({ options }: ModuleProfile): boolean =>
  Object.entries(options).some(([name, spec]) => SYSTEM_OPTION.test(name) && spec.required === true);

/** A draft is a guess, so it is given up for less than would make someone's own query broken. */
function whyRefused(
  { faults, real }: QueryVerdict,
  resource: Pick<Resource, 'path' | 'isReference'>,
): NoDraft | undefined {
  const fault = faults.find(speaksAgainstDraft);
  if (fault) return { code: 'refuted', fault };
  if (real?.countsFailure && isFromArguments(resource)) return { code: 'counts-failure' };
  return real?.mergesRecords && !resource.isReference ? { code: 'merges-resources' } : undefined;
}

function speaksAgainstDraft({ kind, consequence, doubt }: Fault): boolean {
  if (consequence === null || doubt?.code === 'our-sample') return false;
  if (!doubt || doubt.code === 'may-be-filtered' || doubt.code === 'no-identifier') return true;
  // The drafter may know of a field that the docs, and so the judge, do not.
  return kind !== 'query-no-output' && kind !== 'query-nested-fact';
}

/** A node that only the options name still goes before a part of it. */
function resourcesOf({ resources, inOptions, hasArguments, subject }: ModuleProfile): Resource[] {
  const isPart = ({ noun }: Resource): boolean => subject.whole !== undefined && noun === subject.noun;
  return [
    ...resources.filter((each) => !isPart(each)),
    ...(hasArguments ? inOptions : []),
    ...resources.filter(isPart),
  ];
}
