import { defineRule } from '../define-rule.js';

const BECAUSE = {
  skipped: ' This fails only in a run that notifies it.',
  allowed: ' With error_on_missing_handler off, Ansible only warns.',
};

export default defineRule({
  id: 'missing-handler',
  description: 'A notified handler exists',
  severity: 'error',
  on: ['project'],
  inspect(context, _, analysis) {
    for (const { name, message, unless, ...site } of analysis.content.calls.missingHandlers) {
      const options = { ...analysis.placeOf(site), about: [name], severity: unless && ('warning' as const) };
      context.report(message + (unless ? BECAUSE[unless] : ''), options);
    }
  },
});
