import { unique } from '../../base/maps.js';
import { snakeCase } from '../../base/device-types.js';
import type { NoDraft } from './draft.js';
import { isFromArguments, type Resource } from './find-resource.js';
import { ID_KINDS, isScalar, type IdKind } from './identifiers.js';
import type { ModuleProfile } from './module-profile.js';
import { endsIn, nounOf } from './subject.js';
import { LOGIN_OPTION, MACHINE, NUMBERED, PARENT_OPTION, SYSTEM_OPTION } from './vocabulary.js';

/** A module with the place where it gives a thing. */
export interface Holder {
  readonly profile: ModuleProfile;
  readonly resource: Resource;
}

/** How all modules tell one kind of thing apart. */
export interface Identity {
  readonly kind: IdKind;
  /** What the identifier is unique within, by the options that name it. */
  readonly parents: readonly string[];
  /** The options that name the system, where nothing but a task's options tells things apart. */
  readonly systems: readonly string[];
}

/** The identifier that most of a thing's own modules give, or why none will do. */
export function chooseIdentity(holders: readonly Holder[], label: string): Identity | NoDraft {
  const votes = (kind: IdKind): number =>
    unique(holders.filter(({ resource }) => resource.identifiers.has(kind)).map(({ profile }) => profile)).length;
  const inResults = holders.filter(({ resource }) => !isFromArguments(resource));
  const isGiven = (kind: IdKind): boolean =>
    (inResults.length > 0 ? inResults : holders).some(({ resource }) => resource.identifiers.has(kind));
  // A name is the last resort, so it is not chosen merely because more modules return it.
  const [kind = 'name'] = ID_KINDS.filter((each) => each !== 'name' && isGiven(each)).sort(
    (a, b) => votes(b) - votes(a),
  );
  const isNumbered = kind === 'id' && (NUMBERED.test(label) || holders.every(isSlot));
  if (kind !== 'name' && !isNumbered) return { kind, parents: [], systems: [] };

  const managers = holders.filter(({ profile }) => !profile.subject.onlyReads);
  const leader = managers[0] ?? holders[0];
  if (!leader) return { code: 'no-identifier' };
  if (kind === 'name' && leader.resource.isReference) return { code: 'bare-reference', label };
  const { options, subject } = leader.profile;
  const own = leader.resource.identifiers.get(kind) ?? '';
  const isOwn = (option: string): boolean =>
    option === own || option === 'name' || endsIn(label, nounOf(option).replace(/_(name|id)$/, ''));
  const names = Object.keys(options);
  if (kind === 'name' && names.length > 0 && !names.some(isOwn)) return { code: 'only-display-name' };
  const parents = Object.entries(options)
    .filter(([option, { required }]) => {
      const word = snakeCase(option);
      // An option that a task may leave out can scope only what a result holds.
      const isInName =
        !isFromArguments(leader.resource) && `_${subject.noun}`.includes(`_${word.replace(/_(name|id)$/, '')}_`);
      return (required === true || isInName) && PARENT_OPTION.test(word) && !LOGIN_OPTION.test(word) && !isOwn(option);
    })
    .map(([option]) => option);
  const unreadable = parents.find((option) => /^(dict|list)/.test(options[option]?.type ?? ''));
  if (unreadable) return { code: 'parent-not-text', label, parent: unreadable };
  if (NUMBERED.test(label) && isNumbered && parents.length === 0 && subject.whole)
    return { code: 'unknown-owner', label, owner: subject.whole.noun };
  if (holders.every(isSlot) && isNumbered && !parents.some((option) => /vm|guest|instance|server|host/.test(option)))
    return { code: 'unknown-owner', label, owner: 'machine' };
  const systems = inResults.length > 0 ? [] : names.filter((option) => SYSTEM_OPTION.test(option));
  return { kind, parents: parents.toSorted(), systems: systems.toSorted().slice(0, 1) };
}

/** A machine numbers its own devices, unless the sample shows a path or a UUID. */
function isSlot({ profile: { subject }, resource }: Holder): boolean {
  const example = resource.fields.get(resource.identifiers.get('id') ?? '')?.example;
  const isUnique = typeof example === 'string' && /\/|[\da-f]{8}/i.test(example);
  return MACHINE.test(subject.whole?.type ?? '') && resource.type === undefined && !isUnique;
}

/** The field of a resource that names one of its parents. */
export function parentField({ fields }: Resource, option: string): string | undefined {
  return [...fields].find(([name, shape]) => snakeCase(name) === snakeCase(option) && isScalar(shape))?.[0];
}

/** A listing may have both `id` and `vmid`, with different values. The one that all modules give is the one to use. */
export function withCommonField(resource: Resource, holders: readonly Holder[], kind: IdKind): Resource {
  const own = holders.map((each) => each.resource).filter((each) => !each.isReference && each.identifiers.has(kind));
  const field = own
    .map(({ identifiers }) => identifiers.get(kind) ?? '')
    .find((name) => [resource, ...own].every(({ fields }) => fields.has(name)));
  if (field === undefined || resource.isReference) return resource;
  return { ...resource, identifiers: new Map([...resource.identifiers, [kind, field]]) };
}
