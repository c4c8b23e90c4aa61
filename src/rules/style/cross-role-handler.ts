import { unique } from '../../base/maps.js';
import { ownersOn } from '../../calls/flow/variables-in-scope.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'cross-role-handler',
  description: 'A role notifies only its own handlers and those of its dependencies',
  severity: 'warning',
  on: ['task'],
  inspect(context, { task }, { content }) {
    const handlers = content.calls.notifies.get(task) ?? [];
    const role = handlers.length > 0 ? content.callers.roleOf(task) : undefined;
    if (!role) return;
    const own = ownersOn([role], content.calls);
    const owners = handlers.map(({ target }) => content.callers.roleOf(target));
    for (const other of unique(owners)) {
      if (other && !own.includes(other) && !owners.includes(role))
        context.report(`This notifies a handler of the role ${other.name}, which ${role.name} does not depend on.`, {
          line: task.data.lineOf('notify'),
          about: [other.name],
        });
    }
  },
});
