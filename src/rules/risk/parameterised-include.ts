import { defineRule } from '../define-rule.js';
import { variablesIn } from './transfers.js';

export default defineRule({
  id: 'parameterised-include',
  description: 'No role or task file is named by a variable',
  severity: 'info',
  tags: ['risk'],
  on: ['task'],
  inspect(context, view, analysis) {
    const names = variablesIn(
      view.is(/^(include|(include|import)_(role|tasks))$/)
        ? view.text('name', 'file', '_raw_params') + view.text('tasks_from')
        : '',
      analysis,
    );
    if (names.length > 0)
      context.report(
        `What is included depends on ${names.join(', ')}. Make sure that only trusted input can set that.`,
        { about: names, details: { variables: names } },
      );
  },
});
