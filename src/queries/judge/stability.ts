// What in a query's name and identity can change while the resource stays the same.
import { isObject } from '../../base/json.js';
import { snakeCase } from '../../base/device-types.js';
import { outlineOf } from '../jq-outline.js';
import { deviceTypesOf, identityOf, isIdentifier, type IdentityPart } from './identity.js';
import type { QueryVerdict } from './verdict.js';

const CHANGES =
  /(^|_)(stat(e|us)|powerstate|tags?|tagging|labels?|description|display_name|size|count|version|updated|modified|health|enabled|changed|ip|ipv[46]|etag)(_|$)/;
/** These identify some resources, but change on one that has a real identifier. */
const MAY_CHANGE = /(^|_)(name|host|hostname|esxi|address|folder|path)$/;

/** Where a virtual machine or a container runs is not what it is. */
const PLACEMENT = /(^|_)(host|hypervisor|esxi)(_?name)?$/;

const DISPLAY_NAME = /^(\w*_)?(name|label|title|description)$/;
/** These name one thing within their whole system. */
const FULL_NAME = /^(distinguished|qualified|full|dns)_name$/;

export function unstablePartsOf(verdict: QueryVerdict): IdentityPart[] {
  const parts = identityOf(verdict).filter(({ constant }) => constant === undefined);
  const words = ({ key, fields }: IdentityPart): string[] => [key, ...fields.slice(-1)].map(snakeCase);
  const isId = (part: IdentityPart): boolean => words(part).every(isIdentifier);
  const hasId = parts.some(isId);
  const canMove = /^(virtual_machine|container)$/.test(deviceTypesOf(verdict)[0] ?? '');
  const changes = (word: string): boolean =>
    CHANGES.test(word) || (hasId && MAY_CHANGE.test(word)) || (canMove && PLACEMENT.test(word) && word !== 'hostname');
  const identity = verdict.records[0]?.canonical_facts;
  const valueOf = ({ key }: IdentityPart): string =>
    isObject(identity) && typeof identity[key] === 'string' ? identity[key] : '';
  // The last step of a path-like id changes only with the id.
  const isOfId = (part: IdentityPart): boolean =>
    part.fields.length === 0 && parts.some((other) => isId(other) && valueOf(other).endsWith(`/${valueOf(part)}`));
  return parts.filter((part) => !isId(part) && !isOfId(part) && words(part).some(changes));
}

/** The display name that a query names its nodes by, though it has an identifier. */
export function displayNameIn(verdict: QueryVerdict): string | undefined {
  const name = verdict.outline.literal?.get('name');
  if (!name || !identityOf(verdict).some(({ key, fields }) => [key, ...fields].some(isIdentifier))) return undefined;
  // What follows `//` is used only when there is no display name.
  const [first = ''] = name.source.split('//');
  const { fields } = outlineOf(first);
  if (fields.some(isIdentifier) || first.replace(/\$\w+\./g, '').includes('$')) return undefined;
  return fields.find((field) => DISPLAY_NAME.test(snakeCase(field)) && !FULL_NAME.test(snakeCase(field)));
}

/** Why a query's nodes may not keep their names or identities. */
export type Instability = { readonly displayName: string } | { readonly keys: readonly string[] };

export function instabilityOf(verdict: QueryVerdict): Instability | undefined {
  const [displayName, parts] = [displayNameIn(verdict), unstablePartsOf(verdict)];
  if (displayName) return { displayName };
  return parts.length > 0 ? { keys: parts.map(({ key }) => key) } : undefined;
}
