import { unfollowed } from '../../graph/unfollowed.js';
import { defineRule } from '../analysis.js';

export default defineRule({
  id: 'missing-include',
  description: 'An included file is found',
  severity: 'error',
  tags: ['correctness'],
  on: ['project'],
  inspect(context, { catalog }, analysis) {
    for (const [{ path, line }, { wanted, name, located }] of analysis.content.linked.unfollowed) {
      if (wanted === 'role' || located.templated || !analysis.isOwn(path)) continue;
      context.report(unfollowed(wanted, name, located, line).message, {
        file: catalog.store.workspace.label(path),
        line,
      });
    }
  },
});
