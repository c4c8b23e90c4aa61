import { snakeCase } from '../../base/device-types.js';
import type { Fields, Shape } from '../judge/result-shape.js';

/** Kinds of identifier, the most trusted first. Two fields of one kind hold the same value for one resource. */
export const ID_KINDS = [
  'arn',
  'moid',
  'id',
  'uuid',
  'guid',
  'instance_uuid',
  'self_link',
  'serial',
  'identifier',
  'name',
] as const;

export type IdKind = (typeof ID_KINDS)[number];

/** The field that holds each kind. */
export type Identifiers = ReadonlyMap<IdKind, string>;

const FIELD = /^(.*?)_?(arn|moid|uuid|guid|id|self_link|serial|identifier|name)(?:(?<=serial)_number)?$/;

/** Some APIs have another word for a thing's own id. Beside a plain id, such a field is another system's. */
const OTHER_WORD = /^(?:(.*)_)?(?:ext_id|external_id|uid|ocid|crn)$/;

export const isScalar = ({ example, fields }: Shape): boolean =>
  !fields && (typeof example === 'string' || typeof example === 'number');

/**
 * The identifiers of one thing among these fields. `owners` tell whether the words before `_id` stand for that thing,
 * the surest first. Where one of them fits two fields, neither is taken.
 */
export function identifiersIn(fields: Fields, owners: readonly ((prefix: string) => boolean)[]): Identifiers {
  const parsed = [...fields].flatMap(([field, shape]) => {
    const other = OTHER_WORD.exec(snakeCase(field));
    const [, prefix = '', kind] = other ? [field, other[1], 'other'] : (FIELD.exec(snakeCase(field)) ?? []);
    if (kind === undefined || !isScalar(shape) || shape.list !== false) return [];
    // A thing's plain id is left out only when there is no such thing.
    if (shape.condition && (prefix !== '' || (kind !== 'id' && kind !== 'other'))) return [];
    // A machine has several UUIDs.
    return { field, prefix, kind: prefix === 'instance' && kind === 'uuid' ? 'instance_uuid' : kind };
  });
  const fieldOf = (kind: string): string | undefined =>
    owners
      .map((isOwner) => parsed.filter((each) => each.kind === kind && isOwner(each.prefix)))
      .find((fits) => new Set(fits.map(({ prefix }) => prefix)).size === 1)?.[0]?.field;
  const standIn = fieldOf('id') === undefined ? fieldOf('other') : undefined;
  return new Map(
    ID_KINDS.flatMap((kind) => {
      const field = fieldOf(kind) ?? (kind === 'uuid' ? standIn : undefined);
      return field === undefined ? [] : [[kind, field] as const];
    }),
  );
}
