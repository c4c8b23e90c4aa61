import type { Playbook, Role, TaskFile } from '../content/model.js';
import type { Workspace } from '../source/workspace.js';
import type { Link, Linked } from './linked.js';
import { callsOf } from './reach.js';

/** A file or role with the indexes of those that it calls. */
export interface OutlineNode {
  readonly type: 'playbook' | 'role' | 'taskfile';
  readonly file: string;
  readonly calls: readonly number[];
  /** Those of `calls` that a templated name only could mean. */
  readonly possible: readonly number[];
}

/** The call graph without plays, blocks and tasks, and so without any argument or value. */
export function outlineOf(workspace: Workspace, linked: Linked): OutlineNode[] {
  const units = [...linked.playbooks, ...linked.roles, ...linked.taskFiles];
  const indexes = new Map<unknown, number>(units.map((unit, index) => [unit, index]));
  // A call of another entry point takes in the role's dependencies and handlers, but not its `main`.
  const direct = (link: Link): Link[] =>
    link.tasksFrom ? callsOf(linked, link.target as Role).filter(({ kind }) => kind !== 'tasks') : [link];
  return units.map((unit: Playbook | Role | TaskFile) => {
    const links = callsOf(linked, unit).flatMap(direct);
    const targets = (some: readonly Link[]): number[] => [
      ...new Set(some.flatMap(({ target }) => indexes.get(target) ?? [])),
    ];
    const certain = targets(links.filter(({ possible }) => !possible));
    return {
      type: unit.type,
      file: workspace.label(unit.path),
      calls: targets(links),
      possible: targets(links).filter((index) => !certain.includes(index)),
    };
  });
}
