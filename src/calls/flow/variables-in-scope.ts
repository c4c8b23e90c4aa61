import { remember } from '../../base/maps.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import { includeOf } from '../../content/include.js';
import { flagOf } from '../../content/keywords.js';
import { argumentsOf } from '../../content/module-args.js';
import type { Play } from '../../content/playbook.js';
import type { Role } from '../../content/role.js';
import { tasksIn, type Task } from '../../content/task.js';
import type { Definitions, VariableOwner } from '../../variables/definitions.js';
import { rankOf, type Variable } from '../../variables/precedence.js';
import type { Calls, CallSite } from '../calls.js';

/** The owners whose variables a call path sees. Within one kind of variable, a later owner wins. */
export function ownersOn(items: readonly ContentItem[], calls: Calls): VariableOwner[] {
  const owners: VariableOwner[] = [];
  const addRoles = (sites: readonly CallSite[], seen: Set<Role>): void => {
    for (const site of sites) {
      for (const { target } of calls.bySite.get(site) ?? []) {
        if (target.type !== 'role' || seen.has(target)) continue;
        addRoles(target.dependencies, seen.add(target));
        owners.push(target);
      }
    }
  };
  const play = items.find((item) => isType(item, 'play'));
  if (play) owners.push(play);
  owners.push(...items.filter((item) => isType(item, 'import')).reverse());
  if (play)
    addRoles(
      remember(OPEN_CALLS, play, () => openCallsOf(play)),
      new Set(),
    );
  items.forEach((item, index) => {
    if (isType(item, 'task') || isType(item, 'block')) owners.push(item);
    if (!isType(item, 'role')) return;
    addRoles(item.dependencies, new Set());
    const entry = items[index - 1];
    owners.push(item, ...(entry && !('type' in entry) ? [entry] : []));
  });
  return owners;
}

const OPEN_CALLS = new WeakMap<Play, CallSite[]>();

/** The defaults and vars of a play's roles, and of those that it imports, are open to the whole play. */
function openCallsOf({ roles, sections }: Play): CallSite[] {
  const isPublic = (task: Task): boolean =>
    task.isInclude && (includeOf(task)?.kind === 'import_role' || flagOf(argumentsOf(task).get('public')) === true);
  return [...roles, ...tasksIn(sections.flatMap(({ steps }) => steps)).filter(isPublic)];
}

/** The definitions of a name among some owners, the strongest first. */
export function variablesOf(owners: readonly VariableOwner[], definitions: Definitions, name: string): Variable[] {
  const found: Variable[] = [];
  for (const owner of owners) found.push(...definitions.named(owner, name));
  return [...new Set(found.reverse())].sort((a, b) => rankOf(b.kind) - rankOf(a.kind));
}
