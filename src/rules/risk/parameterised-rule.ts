import { unique } from '../../base/maps.js';
import { isTemplate } from '../../jinja/template.js';
import { defineRule, type BuiltinRule } from '../define-rule.js';
import type { TaskView } from '../task-view.js';

interface ParameterisedRule {
  readonly id: string;
  readonly description: string;
  /** What the argument decides, as the subject of "depends on". */
  readonly what: string;
  /** The argument's text, or nothing for a task that the rule is not about. */
  readonly argumentOf: (view: TaskView) => string | false | undefined;
}

/** A rule that lists the variables in an argument through which untrusted input could do harm. */
export function parameterisedRule({ what, argumentOf, ...rule }: ParameterisedRule): BuiltinRule {
  return defineRule({
    ...rule,
    severity: 'info',
    tags: ['risk'],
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
