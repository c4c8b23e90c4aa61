import type { Severity } from '../base/diagnostics.js';
import type { Site } from '../calls/walk-context.js';
import type { Play } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import type { ProjectGraph } from '../graph/project-graph.js';
import type { Project } from '../project/open.js';
import type { QueryFileSubject, QuerySubject } from './queries-to-check.js';
import type { TaskView } from './task-view.js';
import type { Rule, RuleContext, RuleNode } from './types.js';

/** What the built-in rules may see beyond a custom rule's context. */
export interface Analysis {
  readonly project: Project;
  readonly content: ProjectGraph;
  readonly queryFiles: readonly QueryFileSubject[];
  /** The source's own tasks. */
  readonly tasks: readonly TaskView[];
  /** Whether a file is the source's own, and not one of an installed role or collection. */
  isOwn(path: string): boolean;
  /** Where to report a finding about something that is written at a site. */
  placeOf(site: Site): { file: string; line: number };
}

/** For each type of node, what stands behind it. */
export interface Behind {
  query: QuerySubject;
  queryfile: QueryFileSubject;
  task: TaskView;
  play: Play;
  role: Role;
  project: Project;
}

/** A node, whose full attributes are worked out only if a rule asks for them. */
export interface Subject {
  readonly type: RuleNode['type'];
  readonly id: string;
  readonly file: string;
  readonly line: number;
  readonly endLine?: number;
  readonly behind?: Behind[keyof Behind];
  node(): RuleNode;
}

export interface BuiltinRule<Type extends keyof Behind = keyof Behind> extends Omit<Rule, 'match' | 'check'> {
  readonly severity: Severity;
  readonly on: readonly Type[];
  /** Whether it offers fixes, so that `--fix` runs it unasked. */
  readonly fixes?: boolean;
  /** Whether it judges a task by its module, and so finds nothing when the module's collection is not at hand. */
  readonly needsModule?: boolean;
  inspect(context: RuleContext, behind: Behind[Type], analysis: Analysis): void;
}

export function defineRule<const Type extends keyof Behind>(rule: Omit<BuiltinRule<Type>, 'tags'>): BuiltinRule {
  return rule;
}
