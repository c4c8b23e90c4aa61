import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'invalid-content',
  description: 'Ansible can load every file',
  severity: 'error',
  tags: ['correctness'],
  on: ['project'],
  inspect(context, { workspace }) {
    const errors = workspace.diagnostics
      .sorted()
      .filter(({ severity, code }) => severity === 'error' && code !== 'query-file-invalid');
    for (const { file, line, message, code } of errors)
      context.report(message, { file, line: line ?? 1, severity: code === 'file-vault' ? 'warning' : 'error' });
  },
});
