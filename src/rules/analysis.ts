import type { Project } from '../graph/project.js';
import type { Linked } from '../graph/linked.js';
import type { Severity } from '../source/diagnostics.js';
import type { QueryFileSubject, QuerySubject } from './query-subjects.js';
import type { Rule, RuleContext, RuleNode } from './types.js';

/** What the built-in rules may see beyond a custom rule's context. */
export interface Analysis {
  readonly project: Project;
  readonly linked: Linked;
  readonly queryFiles: readonly QueryFileSubject[];
}

/** For each type of node, what stands behind it. */
export interface Behind {
  query: QuerySubject;
  queryfile: QueryFileSubject;
}

export interface Subject {
  readonly node: RuleNode;
  readonly behind: Behind[keyof Behind] | undefined;
}

export interface BuiltinRule<Type extends keyof Behind = keyof Behind> extends Omit<Rule, 'match' | 'check'> {
  readonly severity: Severity;
  readonly on: readonly Type[];
  inspect(context: RuleContext<Extract<RuleNode, { type: Type }>>, behind: Behind[Type], analysis: Analysis): void;
}

export function defineRule<const Type extends keyof Behind>(rule: BuiltinRule<Type>): BuiltinRule {
  return rule as unknown as BuiltinRule;
}
