import { parameterisedRule } from './parameterised-rule.js';

export default parameterisedRule({
  id: 'parameterised-command',
  description: 'No command is built from variables',
  what: 'The command',
  argumentOf: (view) => view.command,
});
