import { flagOf } from '../../content/keywords.js';
import { asText } from '../../yaml/values.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'privilege-escalation',
  description: 'Each use of become is listed',
  severity: 'info',
  on: ['project'],
  inspect(context, _, analysis) {
    for (const { data, path } of analysis.content.callers.written) {
      if (!flagOf(data.get('become')) || !analysis.isOwn(path)) continue;
      const user = asText(data.get('become_user')) ?? 'root';
      context.report(`This runs as ${user}.`, {
        ...analysis.placeOf({ path, line: data.lineOf('become') }),
        about: [user],
      });
    }
    for (const { command, task } of analysis.tasks) {
      if (/(^|[;&|]\s*)(sudo|su|doas)\s/.test(command ?? ''))
        context.report('This command escalates privileges by itself. Use become instead.', analysis.placeOf(task));
    }
  },
});
