import type { Workspace } from '../source/workspace.js';
import type { Variable, VariableKind } from '../variables/model.js';
import { toJson, type Json } from '../yaml/values.js';
import type { Chain } from './callers.js';
import type { Outcome, VariableFlow } from './flow.js';

export interface VariableDefinition {
  readonly file: string;
  readonly line: number;
  readonly kind: VariableKind;
  /** The group or host that it is for. */
  readonly for?: string;
  /** As written. Left out when only a run can tell. */
  readonly value?: Json;
}

export interface VariableInScope {
  /** Null when it depends on the host or on a condition. */
  readonly winner: VariableDefinition | null;
  /** The definitions that can win, the strongest first. */
  readonly candidates: readonly VariableDefinition[];
}

/** One way in which a task is reached. */
export interface TaskContext {
  /** The keys of the nodes above it, from the entry point down. */
  readonly callers: readonly string[];
  readonly variables: Readonly<Record<string, VariableInScope>>;
}

export function describeVariable(
  workspace: Workspace,
  { path, line, kind, target, value }: Variable,
  withValue = true,
): VariableDefinition {
  return {
    file: workspace.label(path),
    line,
    kind,
    ...(target && { for: target.name }),
    ...(withValue && value !== undefined && { value: toJson(value) }),
  };
}

export function describeOutcome(workspace: Workspace, { winner, candidates }: Outcome): VariableInScope {
  return {
    winner: winner ? describeVariable(workspace, winner) : null,
    candidates: candidates.map((each) => describeVariable(workspace, each)),
  };
}

export function callersIn(chain: Chain): string[] {
  return chain.slice(0, -1).flatMap((frame) => ('id' in frame ? frame.id : []));
}

export function describeContext(workspace: Workspace, flow: VariableFlow, chain: Chain): TaskContext {
  const inScope = flow
    .namesAt(chain)
    .map((name) => [name, describeOutcome(workspace, flow.outcomeAt(chain, name))] as const);
  return { callers: callersIn(chain), variables: Object.fromEntries(inScope) };
}
