import { nameOf } from '../../content/steps.js';
import { defineRule } from '../analysis.js';

export default defineRule({
  id: 'unnamed-task',
  description: 'A task has a name',
  severity: 'warning',
  tags: ['style'],
  on: ['task'],
  inspect(context, { task }) {
    if (!nameOf(task)?.trim()) context.report('Give this task a name.');
  },
});
