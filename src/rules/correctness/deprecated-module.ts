import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'deprecated-module',
  description: 'No task uses a deprecated module',
  severity: 'warning',
  needsModule: true,
  on: ['task'],
  inspect(context, { task, resolution }) {
    for (const message of resolution.deprecations) context.report(message, { about: [task.action ?? ''] });
  },
});
