import { defineRule } from '../define-rule.js';
import { rangeNote } from './declared-range.js';

export default defineRule({
  id: 'removed-module',
  description: 'No task uses a module that was removed',
  severity: 'error',
  needsModule: true,
  on: ['task'],
  inspect(context, view, analysis) {
    const { failure, module, note } = view.resolution;
    if (failure === 'module-removed')
      context.report(`${module} has been removed. ${note ?? ''}`.trim() + rangeNote(view, analysis), {
        about: [module ?? ''],
      });
  },
});
