import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'removed-module',
  description: 'No task uses a module that was removed',
  severity: 'error',
  tags: ['correctness'],
  on: ['task'],
  inspect(context, { resolution: { failure, module, note } }) {
    if (failure === 'module-removed') context.report(`${module} has been removed. ${note ?? ''}`.trim());
  },
});
