import type { Call } from '../calls/call.js';
import type { Calls } from '../calls/calls.js';
import type { Playbook, TaskFile } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import type { Workspace } from '../source/workspace.js';

/** A file or role with the indexes of those that it calls. */
export interface FileGraphNode {
  readonly type: 'playbook' | 'role' | 'taskfile';
  readonly file: string;
  readonly calls: readonly number[];
  /** Those of `calls` that a templated name only could mean. */
  readonly possible: readonly number[];
}

/** The call graph without plays, blocks and tasks, and so without any argument or value. */
export function fileGraphOf(workspace: Workspace, calls: Calls): FileGraphNode[] {
  const units = [...calls.playbooks, ...calls.roles, ...calls.taskFiles];
  const indexes = new Map<unknown, number>(units.map((unit, index) => [unit, index]));
  // A call of another entry point takes in the role's dependencies and handlers, but not its `main`.
  const direct = (call: Call): Call[] => (call.entryPoint ? [...calls.from(call.entryPoint)] : [call]);
  return units.map((unit: Playbook | Role | TaskFile) => {
    const outgoing = calls.writtenIn(unit).flatMap(direct);
    const targets = (some: readonly Call[]): number[] => [
      ...new Set(some.flatMap(({ target }) => indexes.get(target) ?? [])),
    ];
    const certain = targets(outgoing.filter(({ possible }) => !possible));
    return {
      type: unit.type,
      file: workspace.label(unit.path),
      calls: targets(outgoing),
      possible: targets(outgoing).filter((index) => !certain.includes(index)),
    };
  });
}
