import { defineRule } from '../define-rule.js';
import { variablesIn } from './transfers.js';

export default defineRule({
  id: 'parameterised-package',
  description: 'No package is named by a variable',
  severity: 'info',
  tags: ['risk'],
  on: ['task'],
  inspect(context, view, analysis) {
    const names = variablesIn(
      view.is(/^(package|apt|yum|dnf5?|pip|gem|npm|zypper|apk|pacman|win_package|win_chocolatey)$/) &&
        view.text('state') !== 'absent'
        ? view.text('name', 'deb')
        : '',
      analysis,
    );
    if (names.length > 0)
      context.report(`The package depends on ${names.join(', ')}. Make sure that only trusted input can set that.`, {
        about: names,
        details: { variables: names },
      });
  },
});
