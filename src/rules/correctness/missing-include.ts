import { unfollowed } from '../../calls/missing-targets.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'missing-include',
  description: 'An included file is found',
  severity: 'error',
  tags: ['correctness'],
  on: ['project'],
  inspect(context, { workspace }, analysis) {
    for (const [{ path, line }, { wanted, name, located }] of analysis.content.calls.unfollowed) {
      if (wanted === 'role' || located.templated || !analysis.isOwn(path)) continue;
      context.report(unfollowed(wanted, name, located, line).message, {
        file: workspace.label(path),
        line,
      });
    }
  },
});
