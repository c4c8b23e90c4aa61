import { didYouMean } from '../../base/did-you-mean.js';
import { unfollowed } from '../../calls/missing-targets.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'unresolved-role',
  description: 'A role is found',
  severity: 'error',
  tags: ['correctness'],
  on: ['project'],
  inspect(context, { workspace, declared }, analysis) {
    const { calls } = analysis.content;
    const known = [...calls.roles].map(({ name }) => name);
    for (const [{ path, line }, { wanted, name, located }] of calls.unfollowed) {
      if (wanted !== 'role' || located.templated || !analysis.isOwn(path)) continue;
      const isDeclared = declared.some((each) => each.type === 'role' && each.name === name);
      const hint = isDeclared
        ? ' It is declared, so --install gets it.'
        : didYouMean(
            name,
            known.filter((other) => other !== name),
          );
      context.report(unfollowed(wanted, name, located, line).message + hint, {
        file: workspace.label(path),
        line,
      });
    }
  },
});
