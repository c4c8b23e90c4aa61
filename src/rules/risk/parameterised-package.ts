import { parameterisedRule } from './parameterised-rule.js';
import { PACKAGE_MODULES } from './transfers.js';

export default parameterisedRule({
  id: 'parameterised-package',
  description: 'No package is named by a variable',
  what: 'The package',
  argumentOf: (view) => view.is(PACKAGE_MODULES) && view.text('state') !== 'absent' && view.text('name', 'deb'),
});
