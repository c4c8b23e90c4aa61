// Ansible reads a collection's meta/runtime.yml when it imports the collection, and loads none of it if that raises.
import type { Limits } from '../base/limits.js';
import type { Document } from '../yaml/parse.js';
import { isOfTypes, loadFaultOf, type LoadFault } from '../yaml/plain-pyyaml.js';
import { Mapping, Sequence } from '../yaml/values.js';
import { READS_ROUTING_AS_TEXT_FROM, type Release } from './core-release.js';

/** A fault in one file of a collection. `before` and `from` bound the releases on which it does harm. */
export interface FaultPlace {
  readonly collection: string;
  readonly path: string;
  readonly before?: Release;
  readonly from?: Release;
}

export type RoutingFault = (LoadFault | { readonly code: 'no-mapping'; readonly line: number }) & FaultPlace;

export const holdsOn = ({ before = Infinity, from = 0 }: FaultPlace, release: Release): boolean =>
  release >= from && release < before;

export function routingFaultOf(document: Document, limits: Limits, place: FaultPlace): RoutingFault | undefined {
  const fault = loadFaultOf(document, limits);
  if (fault) return { ...fault, ...place, ...(isOfTypes(fault) && { before: READS_ROUTING_AS_TEXT_FROM }) };

  const { value, text, problems } = document;
  const noMapping = { code: 'no-mapping', ...place, line: 1 } as const;
  if (value === undefined) return problems.some(({ code }) => code === 'file-vault') ? noMapping : undefined;
  if (value instanceof Mapping || value === '' || (value instanceof Sequence && value.items.length === 0))
    return undefined;
  if (value) return noMapping;
  // `null` and `false` are empty to a loader that knows types, and words to one that does not.
  const isBlank = text.replace(/#.*|^(---|\.\.\.|%.*)/gm, '').trim() === '';
  return isBlank ? undefined : { ...noMapping, from: READS_ROUTING_AS_TEXT_FROM };
}
