import { defineRule } from '../define-rule.js';

const BECAUSE = {
  skipped: ' This fails only in a run that notifies it.',
  allowed: ' With error_on_missing_handler off, Ansible only warns.',
};

export default defineRule({
  id: 'missing-handler',
  description: 'A notified handler exists',
  severity: 'error',
  tags: ['correctness'],
  on: ['project'],
  inspect(context, { workspace }, { content }) {
    for (const { path, line, name, message, unless } of content.calls.missingHandlers)
      context.report(message + (unless ? BECAUSE[unless] : ''), {
        file: workspace.label(path),
        line,
        about: [name],
        severity: unless && 'warning',
      });
  },
});
