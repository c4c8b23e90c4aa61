import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'command-without-changed-when',
  description: 'A command says when it changes something',
  severity: 'warning',
  on: ['task'],
  inspect(context, view, { content }) {
    const isTold = view.task.data.has('changed_when') || view.args.has('creates') || view.args.has('removes');
    if (view.is(/^((win_)?(command|shell)|raw)$/) && !isTold && !content.calls.handlers.has(view.task))
      context.report('Add changed_when, creates or removes.');
  },
});
