import { groupBy, remember } from '../base/maps.js';
import { compareText } from '../base/order.js';
import { subjectsOf } from './content-to-check.js';
import { Context, Run } from './context.js';
import type { Analysis, BuiltinRule, Subject } from './define-rule.js';
import type { Chosen } from './select.js';
import type { CheckReport, Finding, Rule } from './types.js';

export type Results = Pick<CheckReport, 'findings' | 'skipped' | 'stopped'>;

/** Shows each rule every node, one rule after the other, so that a rule sees all the annotations of those before it. */
export async function runRules(rules: readonly Chosen[], analysis: Analysis): Promise<Results> {
  const hasCustomRule = rules.some(({ rule }) => 'check' in rule);
  const subjects = subjectsOf(analysis, hasCustomRule);
  const run = new Run(analysis);
  for (const group of groupsOf(rules)) {
    const [first] = group;
    if (run.stopped) break;
    if ('on' in first.rule) runBuiltin(run, group, first.rule.on, subjects);
    else await runCustom(run, first, first.rule, subjects);
  }
  const placeOf = ({ rule: id }: { rule: string }): number => rules.findIndex(({ rule }) => rule.id === id);
  return {
    findings: sortedOnce(run.findings),
    skipped: [...run.skipped.values()].sort((a, b) => placeOf(a) - placeOf(b)),
    stopped: run.stopped,
  };
}

/**
 * Built-in rules neither annotate nor stop, so neighbours that look at the same nodes take each node together, while it
 * is in the processor's cache.
 */
function groupsOf(rules: readonly Chosen[]): [Chosen, ...Chosen[]][] {
  const typesOf = ({ rule }: Chosen): string | undefined => ('on' in rule ? rule.on.join() : undefined);
  const groups: [Chosen, ...Chosen[]][] = [];
  for (const chosen of rules) {
    const last = groups.at(-1);
    if (last && typesOf(chosen) && typesOf(chosen) === typesOf(last[0])) last.push(chosen);
    else groups.push([chosen]);
  }
  return groups;
}

function runBuiltin(run: Run, group: readonly Chosen[], types: readonly string[], subjects: readonly Subject[]): void {
  for (const subject of subjects) {
    if (!types.includes(subject.type)) continue;
    for (let index = 0; index < group.length; index++) {
      const chosen = group[index] as Chosen;
      const context = new Context(run, chosen, subject);
      try {
        (chosen.rule as BuiltinRule).inspect(context, subject.behind as never, run.analysis);
      } catch (error) {
        run.fail(chosen, subject, context, error);
      }
    }
  }
}

async function runCustom(run: Run, chosen: Chosen, rule: Rule, subjects: readonly Subject[]): Promise<void> {
  for (const subject of subjects) {
    if (run.stopped) break;
    const context = new Context(run, chosen, subject);
    try {
      if (!rule.match || rule.match(context)) await rule.check(context);
    } catch (error) {
      run.fail(chosen, subject, context, error);
    }
  }
}

/** In order, with each finding once. A repeated one keeps its first place and takes its last details. */
function sortedOnce(findings: readonly Finding[]): Finding[] {
  const byFile = groupBy(findings, ({ file }) => file);
  const kept: Finding[] = [];
  for (const file of [...byFile.keys()].sort(compareText)) {
    let places: Map<string, number> | undefined;
    const keyOf = ({ subject, message }: Finding): string => `${subject}\0${message}`;
    for (const finding of (byFile.get(file) ?? []).sort((a, b) => a.line - b.line || compareText(a.rule, b.rule))) {
      const last = kept.at(-1);
      if (last?.file === file && last.line === finding.line && last.rule === finding.rule) {
        places ??= new Map([[keyOf(last), kept.length - 1]]);
        kept[remember(places, keyOf(finding), () => kept.length)] = finding;
      } else {
        places = undefined;
        kept.push(finding);
      }
    }
  }
  return kept;
}
