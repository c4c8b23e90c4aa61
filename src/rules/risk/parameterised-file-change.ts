import { parameterisedRule } from './parameterised-rule.js';

export default parameterisedRule({
  id: 'parameterised-file-change',
  description: 'No file that is changed is named by a variable',
  what: 'The file that is changed',
  argumentOf: (view) =>
    view.is(/^(file|copy|template|lineinfile|blockinfile|replace|assemble|ini_file)$/) && view.text('path', 'dest'),
});
