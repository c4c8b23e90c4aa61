import { defineRule } from '../define-rule.js';
import { variablesIn } from './transfers.js';

export default defineRule({
  id: 'parameterised-command',
  description: 'No command is built from variables',
  severity: 'info',
  tags: ['risk'],
  on: ['task'],
  inspect(context, view, analysis) {
    const names = variablesIn(view.command ?? '', analysis);
    if (names.length > 0)
      context.report(`The command depends on ${names.join(', ')}. Make sure that only trusted input can set that.`, {
        about: names,
        details: { variables: names },
      });
  },
});
