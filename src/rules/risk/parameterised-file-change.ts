import { defineRule } from '../define-rule.js';
import { variablesIn } from './transfers.js';

export default defineRule({
  id: 'parameterised-file-change',
  description: 'No file that is changed is named by a variable',
  severity: 'info',
  tags: ['risk'],
  on: ['task'],
  inspect(context, view, analysis) {
    const names = variablesIn(
      view.is(/^(file|copy|template|lineinfile|blockinfile|replace|assemble|ini_file)$/)
        ? view.text('path', 'dest')
        : '',
      analysis,
    );
    if (names.length > 0)
      context.report(
        `The file that is changed depends on ${names.join(', ')}. Make sure that only trusted input can set that.`,
        { about: names, details: { variables: names } },
      );
  },
});
