import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'recursive-delete',
  description: 'No tree is deleted by rm -r or by a path that starts with a variable',
  severity: 'warning',
  tags: ['risk'],
  on: ['task'],
  inspect(context, view) {
    const path = view.is(/^(win_)?file$/) && view.text('state') === 'absent' ? view.text('path') : '';
    if (/\brm\s+(-\S+\s+)*(-\w*[rR]|--recursive)/.test(view.command ?? ''))
      context.report('This deletes a tree with rm.');
    else if (path.startsWith('{{') || path.endsWith('/') || (path !== '' && view.flag('recurse')))
      context.report(`This deletes ${view.quoted(path)} with all that it holds.`);
  },
});
