import { loopKeyOf } from '../../content/module-args.js';
import { toJson } from '../../yaml/values.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'needless-set-fact',
  description: 'set_fact is used only for values that a run must work out',
  severity: 'info',
  on: ['task'],
  inspect(context, view, { content }) {
    if (view.module !== 'set_fact' || loopKeyOf(view.task) || view.args.has('cacheable')) return;
    const { flow } = content;
    const isConstant = [...view.args].every(
      ([name, value]) =>
        flow.byName.get(name)?.length === 1 && !/\{[{%]/.test(JSON.stringify(toJson(value)).replace(/\{(?=["}])/g, '')),
    );
    if (isConstant && !flow.callers.isUnder('when', view.task))
      context.report('These values are constants. Put them in vars or defaults.');
  },
});
