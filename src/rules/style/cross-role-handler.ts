import { holdersOf } from '../../graph/holders.js';
import { unique } from '../../source/maps.js';
import { defineRule } from '../analysis.js';

export default defineRule({
  id: 'cross-role-handler',
  description: 'A role notifies only its own handlers and those of its dependencies',
  severity: 'warning',
  tags: ['style'],
  on: ['task'],
  inspect(context, { task }, { content }) {
    const links = content.linked.notifies.get(task) ?? [];
    const role = links.length > 0 ? content.flow.callers.roleOf(task) : undefined;
    if (!role) return;
    const own = holdersOf([role], content.linked);
    const owners = links.map(({ target }) => content.flow.callers.roleOf(target));
    for (const other of unique(owners)) {
      if (other && !own.includes(other) && !owners.includes(role))
        context.report(`This notifies a handler of the role ${other.name}, which ${role.name} does not depend on.`, {
          line: task.data.lineOf('notify'),
        });
    }
  },
});
