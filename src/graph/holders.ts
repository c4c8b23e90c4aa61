import { callOf } from '../content/calls.js';
import { flagOf } from '../content/keywords.js';
import { argumentsOf } from '../content/action.js';
import { isType, type Frame, type Play, type Role, type Task } from '../content/model.js';
import { tasksIn } from '../content/steps.js';
import { remember } from '../source/maps.js';
import type { Definitions, Holder } from '../variables/definitions.js';
import { rankOf, type Variable } from '../variables/model.js';
import type { CallSite, Linked } from './linked.js';

/** The holders whose variables a chain of frames sees. Within one kind of variable, a later holder wins. */
export function holdersOf(frames: readonly Frame[], linked: Linked): Holder[] {
  const holders: Holder[] = [];
  const addRoles = (sites: readonly CallSite[], seen: Set<Role>): void => {
    for (const site of sites) {
      for (const { target } of linked.links.get(site) ?? []) {
        if (target.type !== 'role' || seen.has(target)) continue;
        addRoles(target.dependencies, seen.add(target));
        holders.push(target);
      }
    }
  };
  const play = frames.find((frame) => isType(frame, 'play'));
  if (play) holders.push(play);
  holders.push(...frames.filter((frame) => isType(frame, 'import')).reverse());
  if (play)
    addRoles(
      remember(OPEN_CALLS, play, () => openCallsOf(play)),
      new Set(),
    );
  frames.forEach((frame, index) => {
    if (isType(frame, 'task') || isType(frame, 'block')) holders.push(frame);
    if (!isType(frame, 'role')) return;
    addRoles(frame.dependencies, new Set());
    const entry = frames[index - 1];
    holders.push(frame, ...(entry && !('type' in entry) ? [entry] : []));
  });
  return holders;
}

const OPEN_CALLS = new WeakMap<Play, CallSite[]>();

/** The defaults and vars of a play's roles, and of those that it imports, are open to the whole play. */
function openCallsOf({ roles, sections }: Play): CallSite[] {
  const isPublic = (task: Task): boolean =>
    task.isCall && (callOf(task)?.kind === 'import_role' || flagOf(argumentsOf(task).get('public')) === true);
  return [...roles, ...tasksIn(sections.flatMap(({ steps }) => steps)).filter(isPublic)];
}

/** The definitions of a name among some holders, the strongest first. */
export function heldVariables(holders: readonly Holder[], definitions: Definitions, name: string): Variable[] {
  const found: Variable[] = [];
  for (const holder of holders) found.push(...definitions.named(holder, name));
  return [...new Set(found.reverse())].sort((a, b) => rankOf(b.kind) - rankOf(a.kind));
}
