import { isTemplate } from '../../jinja/template.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'needless-include-vars',
  description: 'include_vars is used only for a file that a run must choose',
  severity: 'info',
  on: ['task'],
  inspect(context, view, { content }) {
    const file = view.module === 'include_vars' && view.args.size === 1 ? view.text('file', '_raw_params') : '';
    if (file === '' || isTemplate(file) || view.task.data.has('tags')) return;
    if (!content.flow.callers.isUnder('when', view.task))
      context.report(`${view.quoted(file)} is always loaded. Name it in vars_files, or move it to the role's vars.`, {
        about: [view.quoted(file)],
      });
  },
});
