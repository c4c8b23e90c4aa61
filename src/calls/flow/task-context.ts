import type { Json } from '../../base/json.js';
import { secretKindOf } from '../../base/secret-names.js';
import { shownJson } from '../../content/secret-values.js';
import { withheld } from '../../content/secrets.js';
import type { Workspace } from '../../source/workspace.js';
import type { Variable, VariableKind } from '../../variables/precedence.js';
import { toJson } from '../../yaml/values.js';
import type { CallPath } from '../call-paths.js';
import type { VariableFlow, Winner } from './winning-definition.js';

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

/** Without a `flow` the value is left out. */
export function describeVariable(workspace: Workspace, variable: Variable, flow?: VariableFlow): VariableDefinition {
  const { path, line, kind, target, value } = variable;
  return {
    file: workspace.label(path),
    line,
    kind,
    ...(target && { for: target.name }),
    ...(flow && value !== undefined && { value: shownValue(variable, flow) }),
  };
}

function shownValue(variable: Variable, flow: VariableFlow): Json {
  const { name, value } = variable;
  return shownJson(flow.secrets.has(variable) ? withheld(value) : toJson(value), {
    key: name,
    kind: secretKindOf(name),
  });
}

export function describeWinner(
  workspace: Workspace,
  flow: VariableFlow,
  { winner, candidates }: Winner,
): VariableInScope {
  return {
    winner: winner ? describeVariable(workspace, winner, flow) : null,
    candidates: candidates.map((each) => describeVariable(workspace, each, flow)),
  };
}

export function callersIn(callPath: CallPath): string[] {
  return callPath.slice(0, -1).flatMap((item) => ('id' in item ? item.id : []));
}

export function describeContext(workspace: Workspace, flow: VariableFlow, callPath: CallPath): TaskContext {
  const inScope = flow
    .namesAt(callPath)
    .map((name) => [name, describeWinner(workspace, flow, flow.winnerAt(callPath, name))] as const);
  return { callers: callersIn(callPath), variables: Object.fromEntries(inScope) };
}
