import { groupBy } from '../../base/maps.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'non-builtin-module',
  description: 'The modules in use that ansible-core lacks are listed',
  severity: 'info',
  on: ['project'],
  inspect(context, _, analysis) {
    for (const [module, views] of groupBy(analysis.tasks, ({ resolution }) => resolution.module)) {
      const task = views[0]?.task;
      if (!task || module === null || module.startsWith('ansible.builtin.')) continue;
      const tasks = views.length === 1 ? 'one task' : `${views.length} tasks`;
      context.report(`${module} is used in ${tasks}.`, { ...analysis.placeOf(task), about: [module] });
    }
  },
});
