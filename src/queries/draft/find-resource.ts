import type { ModuleDocs } from '../../catalog/modules/docs.js';
import { snakeCase } from '../../base/device-types.js';
import type { Fields } from '../judge/result-shape.js';
import { identifiersIn, isScalar, type Identifiers } from './identifiers.js';
import { scalarShape } from './known-result.js';
import { endsIn, nounOf, typeOf, type Subject, type Thing } from './subject.js';
import { BOOKKEEPING, DEVICE, NO_NODE, OUTLIVES_ITS_SOURCE, SETTING, WRAPPER } from './vocabulary.js';

/** A key, or null for each value of a map. Either may lead to a list. */
export type Step = string | null;

/** Objects in a result. */
interface Place {
  readonly path: readonly Step[];
  readonly fields: Fields;
  /** The word for one of them. Empty if the result has none that says something. */
  readonly noun: string;
}

/** A thing that a module's result may be counted as. */
export interface Resource extends Thing, Pick<Place, 'path' | 'fields'> {
  readonly identifiers: Identifiers;
  /** Whether the objects are something else, which only refers to it. */
  readonly isReference: boolean;
  /** More fields that each identify one. */
  readonly others?: readonly string[];
}

export const ARGUMENTS: readonly Step[] = ['invocation', 'module_args'];
export const isFromArguments = ({ path }: Pick<Resource, 'path'>): boolean => path[0] === ARGUMENTS[0];

const DEEPEST = 4;
/** In a sample of a map, the key is a made-up name or an id. */
const MADE_UP_KEY = /[^\w]|[a-z_]\d$/i;

/** What a result may be counted as, the best first. `holdsSerials` asks the docs about a list of texts. */
export function resourcesIn(subject: Subject, top: Fields, holdsSerials: (field: string) => boolean): Resource[] {
  const places = placesIn({ path: [], fields: top, noun: '' });
  const near = places.filter(({ path }) => isNear(path));
  const own = ownResources(subject, near);
  const { whole } = subject;
  if (!whole) return [...own, ...namedInName(subject, near), ...alone(subject, near, own)];
  return [
    ...wholesIn(whole, subject, near, own, places),
    ...(DEVICE.test(whole.type ?? '') ? devicesIn(whole, places, holdsSerials) : []),
    ...(SETTING.test(subject.noun) ? [] : [...own, ...alone(subject, near, own)]),
  ];
}

/** What a task's own options may be counted as. A search that succeeds may have found nothing, so it names only a whole. */
export function resourcesInOptions(subject: Subject, options: ModuleDocs['options']): Resource[] {
  const entries = Object.entries(options ?? {}).filter(([, { type = 'str' }]) => /^(str|int)/.test(type));
  const shapes = (all: typeof entries): Fields => new Map(all.map(([name]) => [name, scalarShape(`${name}-1`)]));
  const required = shapes(entries.filter(([, option]) => option.required));
  const place = { path: ARGUMENTS, fields: shapes(entries) };
  const { whole } = subject;
  if (!whole) {
    const identifiers = identifiersIn(required, ownersOf(subject, '', subject.context));
    const isUsable = subject.type !== undefined && !subject.onlyReads && identifiers.size > 0;
    return isUsable ? [{ ...place, noun: subject.noun, type: subject.type, identifiers, isReference: false }] : [];
  }
  const identifiers = new Map(identifiersIn(required, ownersOf(whole, '', '').slice(1)));
  const plain = [...required.keys()].find((name) => endsIn(whole.noun, name));
  if (plain !== undefined && !identifiers.has('name')) identifiers.set('name', plain);
  if (DEVICE.test(whole.type ?? '') && required.has('serial')) identifiers.set('serial', 'serial');
  return identifiers.size > 0 ? [{ ...place, ...whole, identifiers, isReference: true }] : [];
}

function placesIn(place: Place): Place[] {
  const { path, fields } = place;
  const inner = [...fields].filter(([name, shape]) => shape.fields && !BOOKKEEPING.test(name));
  if (path.length >= DEEPEST) return [place];
  const isKey = ([name, shape]: (typeof inner)[number]): boolean =>
    MADE_UP_KEY.test(name) || [...(shape.fields?.values() ?? [])].some(({ example }) => example === name);
  const [first] = inner;
  if (path.length > 0 && first && inner.length === fields.size && inner.every(isKey))
    return placesIn({ path: [...path, null], fields: first[1].fields ?? new Map(), noun: place.noun });
  const below = inner.flatMap(([name, shape]) => {
    const noun = nounOf(name);
    return placesIn({ path: [...path, name], fields: shape.fields ?? new Map(), noun: WRAPPER.test(noun) ? '' : noun });
  });
  return [place, ...below];
}

/** Whether what lies at a path is still the result's own matter, and not a detail of a resource. */
function isNear(path: readonly Step[]): boolean {
  const keys = path.filter((step) => step !== null);
  return keys.slice(0, -1).every((key, index) => WRAPPER.test(nounOf(key)) || key === keys[index + 1]);
}

/** Tests of whether the words before `_id` stand for a thing. The first is for a field without such words. */
function ownersOf(thing: Thing, noun: string, context: string): ((prefix: string) => boolean)[] {
  return [
    (prefix) => prefix === '' || prefix === 'object',
    (prefix) => endsIn(noun, prefix) || (noun !== '' && endsIn(prefix, noun) && endsIn(thing.noun, noun)),
    (prefix) => endsIn(thing.noun, prefix),
    // `source_vm_id` is another machine's, so only a bare word for the type will do.
    (prefix) => thing.type !== undefined && typeOf(prefix, context) === thing.type && !OF_ANOTHER.test(prefix),
  ];
}

const OF_ANOTHER = /^(source|src|target|dest\w*|parent|peer|remote|default|new|old|base|primary|linked|origin\w*)_/;

function isWordFor(thing: Thing, noun: string, context: string): boolean {
  if (noun === '' || OF_ANOTHER.test(noun)) return false;
  const isSameType = thing.type !== undefined && typeOf(noun, context) === thing.type;
  return endsIn(thing.noun, noun) || endsIn(noun, thing.noun) || isSameType;
}

function resourceAt({ path, fields, noun }: Place, thing: Thing, context: string): Resource[] {
  const identifiers = identifiersIn(fields, ownersOf(thing, noun, context));
  return identifiers.size > 0
    ? [{ path, fields, noun: thing.noun, type: thing.type, identifiers, isReference: false }]
    : [];
}

/** The subject itself: under a word for it, at the top, or under a key that says nothing. */
function ownResources(subject: Subject, near: readonly Place[]): Resource[] {
  const named = near.filter(({ noun }) => isWordFor(subject, noun, subject.context));
  const unnamed = near.filter(({ noun }) => noun === '');
  // Beside a listing, an id at the top is only the one that was asked for.
  const isAskedFor = ({ path }: Place): number => Number(subject.onlyReads && path.length === 0);
  return [...named, ...unnamed.sort((a, b) => isAskedFor(a) - isAskedFor(b))].flatMap((place) =>
    resourceAt(subject.hasVerb && place.path.length === 0 ? withoutBareIds(place) : place, subject, subject.context),
  );
}

/** In the result of `template_deploy_vm`, a plain `id` may as well be the template's. */
function withoutBareIds(place: Place): Place {
  const isBare = (field: string): boolean =>
    identifiersIn(new Map([[field, scalarShape('')]]), [(prefix) => prefix === '']).size > 0;
  return { ...place, fields: new Map([...place.fields].filter(([field]) => !isBare(field))) };
}

/** A thing that the name's earlier words stand for, as in `cluster_ha`, or a node that the module makes, as in `deploy_template`. */
function namedInName({ noun: name, type: ownType, context, onlyReads }: Subject, near: readonly Place[]): Resource[] {
  return (ownType ? [] : near).flatMap((place) => {
    const { noun } = place;
    const type = typeOf(noun, context);
    const isNamed = noun !== '' && `_${name}_`.includes(`_${noun}_`);
    const isMade = type !== undefined && !onlyReads && near.filter(({ path }) => path.length > 0).length === 1;
    return isNamed || isMade ? resourceAt(place, { noun, type }, context) : [];
  });
}

/** The only things in a result are its subject, whatever they are called, unless they are another node or a detail of it. */
function alone(subject: Subject, near: readonly Place[], own: readonly Resource[]): Resource[] {
  const [place, ...others] = near.filter(({ noun, fields }) => noun !== '' && [...fields.values()].some(isScalar));
  if (!place || others.length > 0 || own.length > 0) return [];
  const last = place.noun.split('_').at(-1) ?? '';
  const type = typeOf(place.noun, subject.context) ?? typeOf(last, '');
  const isDetail = place.noun.startsWith(`${subject.noun}_`);
  const isStranger = subject.type !== undefined && !type && !(subject.onlyReads && subject.noun.includes(last));
  // The id of a job is new in every run.
  const isJob = NO_NODE.test(last) || SETTING.test(last);
  if (isDetail || isStranger || isJob || (type !== undefined && subject.type === undefined)) return [];
  const identifiers = identifiersIn(place.fields, ownersOf(subject, place.noun, subject.context));
  return [...identifiers.keys()].some((kind) => kind !== 'name') ? resourceAt(place, subject, subject.context) : [];
}

/** The node that a part belongs to: beside the part, inside it, or named by one of its fields. */
function wholesIn(
  whole: Thing,
  subject: Subject,
  near: readonly Place[],
  own: readonly Resource[],
  places: readonly Place[],
): Resource[] {
  const holders = near.filter(
    ({ noun, path }) => noun === '' || isWordFor(subject, noun, '') || own.some((each) => each.path === path),
  );
  const isInHolder = ({ path }: Place): boolean =>
    holders.some((each) => each.path.join() === path.slice(0, -1).join());
  const objects = places
    .filter((place) => (near.includes(place) || isInHolder(place)) && isWordFor(whole, place.noun, subject.context))
    .flatMap((place) => resourceAt(place, whole, subject.context));
  const references = holders.flatMap(({ path, fields }) => {
    const identifiers = identifiersIn(fields, ownersOf(whole, '', '').slice(1));
    return identifiers.size > 0 ? { ...whole, path, fields, identifiers, isReference: true } : [];
  });
  // A snapshot names its volume also after that is deleted.
  return subject.onlyReads && OUTLIVES_ITS_SOURCE.test(subject.noun) ? objects : [...objects, ...references];
}

/** A setting of devices lists their serial numbers, at any depth. One in a lone inner object is that of a component. */
function devicesIn(whole: Thing, places: readonly Place[], holdsSerials: (field: string) => boolean): Resource[] {
  const isListed = ({ path }: Place): boolean =>
    places.some((each) => each.path.length === path.length - 1 && each.fields.get(path.at(-1) ?? '')?.list === true);
  return places
    .filter((place) => place.noun === '' || place.noun === 'device' || isListed(place))
    .filter(({ noun }) => !/(module|disk|drive|fan|supply|psu|transceiver|cert|certificate|license)$/.test(noun))
    .flatMap(({ path, fields }) => {
      const [field, ...others] = [...fields]
        .filter(([name, shape]) => {
          const noun = nounOf(name);
          const isSerial = /^((primary|secondary|spare|device)_)?serial(_number)?$/.test(snakeCase(noun));
          return isScalar(shape) && (isSerial || (endsIn(whole.noun, noun) && holdsSerials(name)));
        })
        .map(([name]) => name);
      if (field === undefined) return [];
      return { ...whole, path, fields, identifiers: new Map([['serial', field]] as const), others, isReference: true };
    });
}
