import { unfollowed } from '../../graph/unfollowed.js';
import { didYouMean } from '../../source/suggest.js';
import { defineRule } from '../analysis.js';

export default defineRule({
  id: 'unresolved-role',
  description: 'A role is found',
  severity: 'error',
  tags: ['correctness'],
  on: ['project'],
  inspect(context, { catalog, declared }, analysis) {
    const { linked } = analysis.content;
    const known = [...linked.roles].map(({ name }) => name);
    for (const [{ path, line }, { wanted, name, located }] of linked.unfollowed) {
      if (wanted !== 'role' || located.templated || !analysis.isOwn(path)) continue;
      const isDeclared = declared.some((each) => each.type === 'role' && each.name === name);
      const hint = isDeclared
        ? ' It is declared, so --install gets it.'
        : didYouMean(
            name,
            known.filter((other) => other !== name),
          );
      context.report(unfollowed(wanted, name, located, line).message + hint, {
        file: catalog.store.workspace.label(path),
        line,
      });
    }
  },
});
