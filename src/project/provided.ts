import { matches, patternOfGlob } from '../base/wildcards.js';
import type { Resolution } from '../catalog/resolve-module.js';

export const PROVIDED_KINDS = ['modules', 'roles', 'variables'] as const;
export type ProvidedKind = (typeof PROVIDED_KINDS)[number];

/** The names that exist only at run time, as the config gives them. `*` stands for any text. */
export type Provided = Readonly<Partial<Record<ProvidedKind, readonly string[]>>>;

export function providesName(provided: Provided | undefined, kind: ProvidedKind, name: string): boolean {
  return provided?.[kind]?.some((glob) => matches(patternOfGlob(glob), name)) ?? false;
}

/** A module goes by the name that is written, by each that it is routed to, and by those that its search list makes. */
export function providesModule(
  provided: Provided | undefined,
  action: string,
  { module, redirects, missingCollection }: Resolution,
): boolean {
  const searched = module === null && missingCollection ? [`${missingCollection}.${action}`] : [];
  return [action, action.replace(/^ansible\.legacy\./, ''), module ?? action, ...redirects, ...searched].some((name) =>
    providesName(provided, 'modules', name),
  );
}

/** The sentence that ends a finding on a name which was not found. */
export function providedHint(kind: ProvidedKind): string {
  return ` If it exists only at run time, list it under provided: ${kind}: in .playgraph.yml.`;
}
