import { rankOf } from '../../variables/precedence.js';
import { defineRule } from '../define-rule.js';
import { described } from './describe.js';

export default defineRule({
  id: 'unconditional-override',
  description: 'No task overrides a variable whatever it was set to',
  severity: 'warning',
  on: ['task'],
  inspect(context, view, analysis) {
    const { flow } = analysis.content;
    const set = view.module === 'set_fact' ? flow.sources.definitions.setBy(view.task, undefined) : [];
    const hasRival = set.some(({ name }) => flow.byName.get(name)?.some(({ task }) => !task));
    const [callPath] = hasRival ? flow.callers.pathsTo(view.task, 1) : [];
    if (!callPath || callPath.some((item) => 'data' in item && item.data.has('when'))) return;
    for (const { name, line, kind } of set) {
      if (kind !== 'set_fact' || flow.uses.get(view.task)?.uses.some((use) => use.name === name)) continue;
      const lost = flow
        .winnerAt(callPath, name)
        .candidates.find((other) => !other.task && rankOf(other.kind) < rankOf(kind));
      if (lost)
        context.report(`This always overrides ${name}, so ${described(analysis, lost)} is lost from here on.`, {
          line,
          about: [name],
        });
    }
  },
});
