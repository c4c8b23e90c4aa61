import { parameterisedRule } from './parameterised-rule.js';

export default parameterisedRule({
  id: 'parameterised-include',
  description: 'No role or task file is named by a variable',
  what: 'What is included',
  argumentOf: (view) =>
    view.is(/^(include|(include|import)_(role|tasks))$/) &&
    view.text('name', 'file', '_raw_params') + view.text('tasks_from'),
});
