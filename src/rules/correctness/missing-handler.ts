import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'missing-handler',
  description: 'A notified handler exists',
  severity: 'error',
  tags: ['correctness'],
  on: ['project'],
  inspect(context, { workspace }) {
    for (const { code, severity, file, line, message } of workspace.diagnostics.sorted()) {
      if (code === 'missing-handler' && severity === 'warning') context.report(message, { file, line: line ?? 1 });
    }
  },
});
