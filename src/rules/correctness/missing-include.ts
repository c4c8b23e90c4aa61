import { IF_REACHED, unfollowed } from '../../calls/missing-targets.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'missing-include',
  description: 'An included file is found',
  severity: 'error',
  tags: ['correctness'],
  on: ['project'],
  inspect(context, { workspace }, analysis) {
    for (const [site, { wanted, name, located }] of analysis.content.calls.unfollowed) {
      const { path, line } = site;
      if (wanted === 'role' || located.templated || !analysis.isOwn(path)) continue;
      const maySkip = analysis.content.maySkip(site);
      context.report(unfollowed(wanted, name, located, line).message + (maySkip ? IF_REACHED : ''), {
        file: workspace.label(path),
        line,
        severity: maySkip ? 'warning' : undefined,
      });
    }
  },
});
