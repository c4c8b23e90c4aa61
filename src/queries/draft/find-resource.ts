import type { ModuleDocs } from '../../catalog/modules/docs.js';
import { guessDeviceType, singular, snakeCase } from '../device-types.js';
import { fieldsOf, type Fields, type Shape } from '../probe/result-shape.js';

/** Where in a module's result its resources are, and what could identify one. */
export interface Resource {
  /** The steps to them. Empty when the result itself describes the resource. */
  readonly path: readonly { readonly name: string; readonly list: Shape['list'] }[];
  /** The module's name without what all modules of one resource differ in. */
  readonly stem: string;
  /** The word for one resource in the result, if it has one that says something. */
  readonly noun: string | undefined;
  readonly deviceType: string | undefined;
  /** By kind of identifier, such as `arn`: the field that holds it. */
  readonly identifiers: ReadonlyMap<string, { readonly field: string; readonly isNumber: boolean }>;
}

/** Kinds of identifier, the most trusted first. */
export const IDENTIFIERS = [
  'moid',
  'instance_uuid',
  'hw_product_uuid',
  'uuid',
  'arn',
  'resource_id',
  'id',
  'serial',
  'name',
];

const WRAPPER =
  /^(result|response|resource|value|data|state|item|info|output|ansible_fact|object|existing|current|msg)$/;
const NO_RESOURCE = /^(invocation|diff|change|warning|tag|previou|error|failure|meta|metadata)s?$/;

/** Finds the resource in a module's docs, or says why none can be counted safely. */
export function resourceOf(module: string, { returns }: ModuleDocs): Resource | string {
  const top = fieldsOf(returns ?? {});
  if (top.size === 0) return 'it documents no RETURN';
  const stem = singular(module.replace(/_(info|facts)$/, ''));
  const squashed = stem.replaceAll('_', '');
  const nounOf = (name: string): string => singular(snakeCase(name).replace(/_(info|facts|list|details|data)$/, ''));
  /** Whether a word names what the module is about, and not something that this belongs to. */
  const isSubject = (word: string): boolean =>
    word !== '' && (squashed.endsWith(word.replaceAll('_', '')) || word.endsWith(`_${stem.split('_').at(-1)}`));

  const places: { path: Resource['path']; fields: Fields }[] = [{ path: [], fields: top }];
  for (const { path, fields } of places) {
    const isOpenToMore = path.length === 0 || (path.length === 1 && WRAPPER.test(nounOf(path[0]?.name ?? '')));
    for (const [name, { fields: inner, list }] of isOpenToMore ? fields : []) {
      if (inner && !NO_RESOURCE.test(name)) places.push({ path: [...path, { name, list }], fields: inner });
    }
  }
  const candidates = places.flatMap(({ path, fields }) => {
    const noun = nounOf(path.at(-1)?.name ?? '');
    const identifiers = identifiersIn(
      fields,
      (prefix) => prefix === noun || noun.endsWith(`_${prefix}`) || isSubject(prefix),
    );
    const isAlone =
      top.size === 1 ||
      (path.length === 1 && places.length === 2 && ![...top.keys()].some((name) => IDENTIFIERS.includes(name)));
    const isPartOfName =
      `_${stem}_`.includes(`_${noun}_`) || noun.split('_').some((word) => word.length > 3 && squashed.endsWith(word));
    // The best kind of identifier only settles a tie: a parent's UUID must not beat the resource's own id.
    let fit: number | undefined;
    if (isSubject(noun)) fit = 0;
    else if (path.length === 0) fit = identifiers.size > 1 || !identifiers.has('name') ? 1 : 4;
    else if (WRAPPER.test(noun)) fit = 2;
    else if (isPartOfName || isAlone) fit = 3;
    return identifiers.size > 0 && fit !== undefined
      ? { path, identifiers, noun: noun === '' || WRAPPER.test(noun) ? undefined : noun, fit }
      : [];
  });
  const rank = ({ fit, identifiers }: (typeof candidates)[number]): number =>
    fit * 100 + IDENTIFIERS.findIndex((kind) => identifiers.has(kind));
  const [best] = candidates.sort((a, b) => rank(a) - rank(b));
  if (!best)
    return places.length === 1 && [...top.values()].some(({ isOpen }) => isOpen)
      ? 'its RETURN does not say what the result holds'
      : 'its RETURN lists no identifier of the resource itself';
  const { path, identifiers, noun } = best;
  // What a module returns may be the thing that it works on, such as the machine whose disk it changes.
  const ofNoun = noun !== undefined && !isSubject(noun) ? guessDeviceType(noun) : undefined;
  return { path, stem, noun, identifiers, deviceType: ofNoun ?? deviceTypeOfName(stem) };
}

/** In `ec2_key` or `vpc_route_table` the first word says only where the thing lives. */
function deviceTypeOfName(stem: string): string | undefined {
  return /_net$/.test(stem)
    ? 'vpc'
    : guessDeviceType(stem.replace(/^(.*_)?(ec2|vpc|guest|host|vm|server|instance(?!_group_manager))_/, ''));
}

function identifiersIn(fields: Fields, isOwn: (prefix: string) => boolean): Resource['identifiers'] {
  const scalars = [...fields].filter(
    ([, { list, example, condition }]) =>
      list === false && !condition && (typeof example === 'string' || typeof example === 'number'),
  );
  return new Map(
    IDENTIFIERS.flatMap((kind) => {
      const fits = ([name]: [string, Shape]): boolean =>
        snakeCase(name).endsWith(`_${kind}`) && isOwn(snakeCase(name).slice(0, -kind.length - 1));
      const [field, shape] =
        scalars.find(
          ([name]) => snakeCase(name) === kind || (kind === 'serial' && snakeCase(name) === 'serial_number'),
        ) ??
        scalars.find(fits) ??
        [];
      return field === undefined ? [] : [[kind, { field, isNumber: typeof shape?.example === 'number' }] as const];
    }),
  );
}
