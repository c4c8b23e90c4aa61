import { nameOf } from '../../content/task.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'unnamed-task',
  description: 'A task has a name',
  severity: 'warning',
  on: ['task'],
  inspect(context, { task }) {
    if (!nameOf(task)?.trim()) context.report('Give this task a name.');
  },
});
