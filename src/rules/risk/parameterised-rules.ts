import { unique } from '../../base/maps.js';
import { isTemplate } from '../../jinja/template.js';
import { defineRule, type BuiltinRule } from '../define-rule.js';
import type { TaskView } from '../task-view.js';
import { PACKAGE_MODULES } from './transfers.js';

interface ParameterisedRule {
  readonly id: string;
  readonly description: string;
  /** What the argument decides, as the subject of "depends on". */
  readonly what: string;
  /** The argument's text, or nothing for a task that the rule is not about. */
  readonly argumentOf: (view: TaskView) => string | false | undefined;
}

export default [
  parameterisedRule({
    id: 'parameterised-command',
    description: 'No command is built from variables',
    what: 'The command',
    argumentOf: (view) => view.command,
  }),
  parameterisedRule({
    id: 'parameterised-file-change',
    description: 'No file that is changed is named by a variable',
    what: 'The file that is changed',
    argumentOf: (view) =>
      view.is(/^(file|copy|template|lineinfile|blockinfile|replace|assemble|ini_file)$/) && view.text('path', 'dest'),
  }),
  parameterisedRule({
    id: 'parameterised-include',
    description: 'No role or task file is named by a variable',
    what: 'What is included',
    argumentOf: (view) =>
      view.is(/^(include|(include|import)_(role|tasks))$/) &&
      view.text('name', 'file', '_raw_params') + view.text('tasks_from'),
  }),
  parameterisedRule({
    id: 'parameterised-package',
    description: 'No package is named by a variable',
    what: 'The package',
    argumentOf: (view) => view.is(PACKAGE_MODULES) && view.text('state') !== 'absent' && view.text('name', 'deb'),
  }),
];

/** A rule that lists the variables in an argument through which untrusted input could do harm. */
function parameterisedRule({ what, argumentOf, ...rule }: ParameterisedRule): BuiltinRule {
  return defineRule({
    ...rule,
    severity: 'info',
    on: ['task'],
    inspect(context, view, { content }) {
      const text = argumentOf(view) || '';
      const references = isTemplate(text) ? content.flow.reader.references(text, false).variables : [];
      const names = unique(references.map(({ name }) => name));
      const message = `${what} depends on ${names.join(', ')}. Make sure that only trusted input can set that.`;
      if (names.length > 0) context.report(message, { about: names, details: { variables: names } });
    },
  });
}
