import { flagOf } from '../../content/keywords.js';
import { asText } from '../../yaml/values.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'privilege-escalation',
  description: 'Each use of become is listed',
  severity: 'info',
  tags: ['risk'],
  on: ['project'],
  inspect(context, { workspace }, analysis) {
    for (const { data, path } of analysis.content.flow.callers.written) {
      if (!flagOf(data.get('become')) || !analysis.isOwn(path)) continue;
      context.report(`This runs as ${asText(data.get('become_user')) ?? 'root'}.`, {
        file: workspace.label(path),
        line: data.lineOf('become'),
        about: [asText(data.get('become_user')) ?? 'root'],
      });
    }
    for (const { command, task } of analysis.tasks) {
      if (/(^|[;&|]\s*)(sudo|su|doas)\s/.test(command ?? ''))
        context.report('This command raises its own privileges. Use become.', {
          file: workspace.label(task.path),
          line: task.line,
        });
    }
  },
});
