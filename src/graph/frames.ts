import type { Block, Play, Playbook, PlaybookImport, Role, RoleEntry, Task, TaskFile } from '../content/model.js';
import { flagOf } from '../content/keywords.js';
import { argumentsOf } from '../content/action.js';
import { tasksIn } from '../content/steps.js';
import type { Definitions, Holder } from '../variables/definitions.js';
import { rankOf, type Variable } from '../variables/model.js';
import type { CallSite, Linked } from './linked.js';

/** One step on the way to a task. */
export type Frame = Playbook | PlaybookImport | Play | RoleEntry | Role | TaskFile | Block | Task;

export function isType<T extends Extract<Frame, { type: string }>['type']>(
  frame: Frame,
  type: T,
): frame is Extract<Frame, { type: T }> {
  return 'type' in frame && frame.type === type;
}

/** The holders whose variables a chain of frames sees. Within one kind of variable, a later holder wins. */
export function holdersOf(frames: readonly Frame[], linked: Linked): Holder[] {
  const play = frames.find((frame) => isType(frame, 'play'));
  const rolesAt = (sites: readonly CallSite[], seen = new Set<Role>()): Role[] =>
    sites
      .flatMap((site) => linked.links.get(site) ?? [])
      .flatMap(({ target }) => {
        if (target.type !== 'role' || seen.has(target)) return [];
        seen.add(target);
        return [...rolesAt(target.dependencies, seen), target];
      });
  // The defaults and vars of a play's roles, and of those that it imports, are open to the whole play.
  const isPublic = (task: Task): boolean =>
    linked.links.get(task)?.[0]?.kind === 'import_role' ||
    (linked.links.has(task) && flagOf(argumentsOf(task).get('public')) === true);
  const open = play
    ? rolesAt([...play.roles, ...tasksIn(play.sections.flatMap(({ steps }) => steps)).filter(isPublic)])
    : [];

  const own = frames.flatMap((frame, index): Holder[] => {
    if (
      isType(frame, 'playbook') ||
      isType(frame, 'taskfile') ||
      isType(frame, 'play') ||
      isType(frame, 'import') ||
      !('type' in frame)
    )
      return [];
    if (frame.type !== 'role') return [frame];
    const entry = frames[index - 1];
    return [...rolesAt(frame.dependencies), frame, ...(entry && !('type' in entry) ? [entry] : [])];
  });
  const imports = frames.filter((frame) => isType(frame, 'import')).reverse();
  return [...(play ? [play] : []), ...imports, ...open, ...own];
}

/** The definitions of a name among some holders, the strongest first. */
export function heldVariables(holders: readonly Holder[], definitions: Definitions, name: string): Variable[] {
  const found = holders.flatMap((holder) => definitions.named(holder, name));
  return [...new Set(found.reverse())].sort((a, b) => rankOf(b.kind) - rankOf(a.kind));
}
