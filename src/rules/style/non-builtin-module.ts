import { groupBy } from '../../base/maps.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'non-builtin-module',
  description: 'The modules in use that ansible-core lacks are listed',
  severity: 'info',
  tags: ['style'],
  on: ['project'],
  inspect(context, { workspace }, { tasks }) {
    for (const [module, views] of groupBy(tasks, ({ resolution }) => resolution.module)) {
      const task = views[0]?.task;
      if (!task || module === null || module.startsWith('ansible.builtin.')) continue;
      context.report(`${module} is used in ${views.length === 1 ? 'one task' : `${views.length} tasks`}.`, {
        file: workspace.label(task.path),
        line: task.line,
        about: [module],
      });
    }
  },
});
