// Which roles above its own a task takes variables from up to ansible-core 2.14, where equal entries of a role are
// one object.
import { groupBy } from '../../base/maps.js';
import { isWithin } from '../../base/paths.js';
import { isType } from '../../content/content-item.js';
import { isDynamic } from '../../content/include.js';
import type { Role, RoleEntry } from '../../content/role.js';
import type { Task } from '../../content/task.js';
import type { Calls } from '../calls.js';
import { isCalled, unsure, type LoadedRole } from './open-roles.js';

type Load = LoadedRole & { readonly site: RoleEntry | Task };

/**
 * A role that a task calls sees only the task's role and the one above that. Each role that has loaded the task's role
 * may count as the one above. An import is tied to the one that loaded it first, and need not see a later one.
 */
export function seenByOldTask(chain: readonly LoadedRole[], calls: Calls): readonly LoadedRole[] {
  const called = chain.findLastIndex(isCalled);
  const caller = chain[called - 1];
  if (!caller) return chain;
  const loads = loadsIn(calls);
  const places = loads.filter(({ role }) => role === caller.role).map(({ site }) => site.path);
  const others = loads.filter(({ role }) => places.some((path) => isWithin(role.path, path)));
  const above = chain.slice(Math.max(0, called - 2), called - 1);
  const mayBeTied = !isDynamic(chain[called]?.site as Task) && (places.length > 1 || others.length > 1);
  return [...(mayBeTied ? above.map(unsure) : above), ...others, ...chain.slice(called - 1)];
}

/**
 * The handlers of a role that a task calls see nothing of the roles above. Those of a role that an entry lists keep
 * the chain that loaded them first, which may be any that ends in that role.
 */
export function seenByOldHandler(whole: readonly LoadedRole[], calls: Calls): readonly LoadedRole[] {
  const chain = whole.slice(Math.max(0, whole.findLastIndex(isCalled)));
  const own = chain.at(-1);
  if (!own?.site || isCalled(own)) return chain;
  const loads = loadsIn(calls);
  const dependents = dependentsOf(own.role, calls);
  const others = loads.filter(
    (load) =>
      (load.role === own.role ? !isCalled(load) : dependents.has(load.role)) &&
      !chain.some(({ site }) => site === load.site),
  );
  if (others.length === 0) return chain;
  return [...others.filter(({ role }) => role !== own.role), ...chain.slice(0, -1).map(unsure), own];
}

function loadsIn(calls: Calls): Load[] {
  return [...calls.bySite].flatMap(([site, outgoing]) =>
    outgoing.flatMap(({ target }) =>
      target.type === 'role' && 'line' in site && !isType(site, 'import') ? { role: target, site, isSure: false } : [],
    ),
  );
}

/** A role, and those that depend on it at any depth. */
function dependentsOf(role: Role, calls: Calls): Set<Role> {
  const links = [...calls.roles].flatMap((above) =>
    calls.at(above.dependencies).map(({ target }) => ({ above, target })),
  );
  const byTarget = groupBy(links, ({ target }) => target);
  const found = new Set([role]);
  for (const below of found) for (const { above } of byTarget.get(below) ?? []) found.add(above);
  return found;
}
