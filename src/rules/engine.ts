import { causeOf } from '../base/errors.js';
import { compareText } from '../base/order.js';
import { subjectsOf } from './content-to-check.js';
import { Context, Run } from './context.js';
import type { Analysis } from './define-rule.js';
import type { Chosen } from './select.js';
import type { CheckReport } from './types.js';

export type Results = Pick<CheckReport, 'findings' | 'skipped' | 'stopped'>;

/** Shows each rule every node, one rule after the other, so that a rule sees all the annotations of those before it. */
export async function runRules(rules: readonly Chosen[], analysis: Analysis): Promise<Results> {
  const subjects = subjectsOf(
    analysis,
    rules.some(({ rule }) => 'check' in rule),
  );
  const run = new Run(analysis);
  for (const chosen of rules) {
    const { rule } = chosen;
    const failures = new Set<string>();
    for (const subject of subjects) {
      if (run.stopped) break;
      if ('on' in rule && !rule.on.some((type) => type === subject.type)) continue;
      const context = new Context(run, chosen, subject);
      try {
        if ('on' in rule) rule.inspect(context, subject.behind as never, analysis);
        else if (!rule.match || rule.match(context)) await rule.check(context);
      } catch (error) {
        const message = `The rule failed: ${causeOf(error)}`;
        const { id, file, line } = subject;
        if (!failures.has(message))
          run.findings.push({
            rule: rule.id,
            severity: 'error',
            file,
            line,
            subject: id,
            message: context.shown(message),
          });
        failures.add(message);
      }
    }
  }
  const findings = [
    ...new Map(
      run.findings.map((each) => [`${each.rule}\0${each.file}\0${each.line}\0${each.subject}\0${each.message}`, each]),
    ).values(),
  ];
  findings.sort((a, b) => compareText(a.file, b.file) || a.line - b.line || compareText(a.rule, b.rule));
  return { findings, skipped: [...run.skipped.values()], stopped: run.stopped };
}
