import { MOST_PATHS } from '../../calls/call-paths.js';
import { rankOf, type Variable } from '../../variables/precedence.js';
import { defineRule } from '../define-rule.js';
import { described } from './describe.js';

export default defineRule({
  id: 'shadowed-variable',
  description: 'Each definition of a variable can win somewhere',
  severity: 'warning',
  on: ['project'],
  inspect(context, _, analysis) {
    const { flow, calls } = analysis.content;
    const { definitions } = flow.sources;
    for (const owner of [...calls.roles, ...flow.callers.written]) {
      for (const variable of definitions.ownedBy(owner)) {
        const { kind, name } = variable;
        if (!/^(role-default|play-vars|task-vars)$/.test(kind) || !analysis.isOwn(owner.path)) continue;
        const isStronger = (other: Variable | undefined): boolean =>
          other !== undefined && !other.possible && other.kind !== 'extra-vars' && rankOf(other.kind) > rankOf(kind);
        // Working out a winner is costly, and most names have nothing stronger anywhere.
        if (kind === 'task-vars' && !flow.byName.get(name)?.some(isStronger)) continue;
        const winners =
          kind === 'task-vars'
            ? flow.callers.pathsTo(owner, MOST_PATHS).map((callPath) => flow.winnerAt(callPath, name).winner)
            : [definitions.named(owner, name).find(isStronger)];
        if (winners[0] && winners.every(isStronger))
          context.report(
            `This definition of ${name} is never used, since ${described(analysis, winners[0])} has higher precedence. Remove one of them.`,
            {
              ...analysis.placeOf(variable),
              about: [name],
            },
          );
      }
    }
  },
});
