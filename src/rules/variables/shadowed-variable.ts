import { MOST_CHAINS } from '../../graph/flow.js';
import { rankOf } from '../../variables/model.js';
import { defineRule } from '../analysis.js';
import { placeOf, described } from './definitions.js';
import type { Variable } from '../../variables/model.js';

export default defineRule({
  id: 'shadowed-variable',
  description: 'Each definition of a variable can win somewhere',
  severity: 'warning',
  tags: ['variables'],
  on: ['project'],
  inspect(context, _, analysis) {
    const { flow, linked } = analysis.content;
    const { definitions } = flow.sources;
    for (const holder of [...linked.roles, ...flow.callers.written].filter(({ path }) => analysis.isOwn(path))) {
      for (const variable of definitions.heldBy(holder)) {
        const { kind, name } = variable;
        if (!/^(role-default|play-vars|task-vars)$/.test(kind)) continue;
        const isStronger = (other: Variable | undefined): boolean =>
          other !== undefined && !other.possible && other.kind !== 'extra-vars' && rankOf(other.kind) > rankOf(kind);
        const winners =
          kind === 'task-vars'
            ? flow.callers.chainsTo(holder, MOST_CHAINS).map((chain) => flow.outcomeAt(chain, name).winner)
            : [definitions.named(holder, name).find(isStronger)];
        if (winners[0] && winners.every(isStronger))
          context.report(
            `This ${name} never wins: ${described(analysis, winners[0])} is stronger. Remove one.`,
            placeOf(analysis, variable),
          );
      }
    }
  },
});
