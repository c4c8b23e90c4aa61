import { defineRule } from '../define-rule.js';
import { eachItem } from './loop-items.js';

export default defineRule({
  id: 'recursive-delete',
  description: 'No tree is deleted by rm -r or by a path that starts with a variable',
  severity: 'warning',
  on: ['task'],
  inspect(context, view) {
    const path = view.is(/^(win_)?file$/) && view.text('state') === 'absent' ? view.text('path') : '';
    const isRisky = (each: string): boolean => each.startsWith('{{') || each.endsWith('/');
    if (/\brm\s+(-\S+\s+)*(-\w*[rR]|--recursive)/.test(view.command ?? ''))
      context.report('This deletes a tree with rm.');
    else if (eachItem(path, view).some(isRisky) || (path !== '' && view.flag('recurse')))
      context.report(`This deletes ${view.quoted(path)} with all that it holds.`, { about: [view.quoted(path)] });
  },
});
