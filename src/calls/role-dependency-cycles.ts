import { problem, type Diagnostics } from '../base/diagnostics.js';
import type { Role } from '../content/role.js';
import type { Calls } from './calls.js';

/** An include may call itself under a condition, but Ansible refuses roles that depend on each other. */
export function reportDependencyCycles(calls: Calls, diagnostics: Diagnostics): void {
  const states = new Map<Role, 'open' | 'done'>();
  const dependenciesOf = (role: Role) =>
    role.dependencies.flatMap((entry) =>
      (calls.bySite.get(entry) ?? [])
        .filter((call) => !call.possible)
        .map(({ target }) => ({ entry, role: target as Role })),
    );
  for (const start of calls.roles) {
    if (states.has(start)) continue;
    states.set(start, 'open');
    const stack = [{ role: start, left: dependenciesOf(start) }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.left.pop();
      if (!next) {
        states.set(top.role, 'done');
        stack.pop();
      } else if (states.get(next.role) === 'open') {
        const message = `The role ${next.role.name} depends on itself through this entry, which Ansible refuses.`;
        diagnostics.add(next.entry.path, problem('warning', 'dependency-cycle', next.entry.line, message));
      } else if (!states.has(next.role)) {
        states.set(next.role, 'open');
        stack.push({ role: next.role, left: dependenciesOf(next.role) });
      }
    }
  }
}
