// The layers of variables at one place, and which definitions of a name can win there.
import { rankOf, type Variable, type VariableKind } from '../../variables/precedence.js';

/** A definition at the level where it is merged, which need not be its kind's. */
export interface Candidate {
  readonly variable: Variable;
  readonly rank: number;
  /** Whether it holds for each host in each run, so that nothing weaker can win. */
  readonly isSure: boolean;
  /** Whether it comes from a public role, and not from the task's own. */
  readonly isOpen?: boolean;
}

/** Definitions by name. Where a name has several, the last one wins. */
export type Table = ReadonlyMap<string, readonly Variable[]>;

/** One of the mappings that Ansible merges to get a task's variables. */
export interface Layer {
  readonly table: Table;
  readonly isSure: boolean;
  readonly level?: VariableKind;
  readonly isOpen?: boolean;
}

/** The layers at one place, the weakest first within each level. */
export type Scope = readonly Layer[];

/** The candidates for a name, the strongest first. */
export function candidatesIn(scope: Scope, name: string): Candidate[] {
  const found: Candidate[] = [];
  scope.forEach(({ table, isSure, level, isOpen }) => {
    const variables = table.get(name);
    if (!variables) return;
    for (const variable of variables)
      found.push({ variable, rank: rankOf(level ?? variable.kind), isSure: isSure && !variable.possible, isOpen });
  });
  return byStrength(found.reverse());
}

export function byStrength(candidates: Candidate[]): Candidate[] {
  return candidates.length > 1 ? candidates.sort((a, b) => b.rank - a.rank) : candidates;
}

/** Cuts a list of candidates, the strongest first. One that always holds hides all that are weaker. */
export function notHidden(candidates: readonly Candidate[]): readonly Candidate[] {
  const end = candidates.findIndex(({ isSure }) => isSure);
  return end < 0 ? candidates : candidates.slice(0, end + 1);
}
