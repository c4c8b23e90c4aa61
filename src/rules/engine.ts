import { resolve } from 'node:path';
import type { TaskContext } from '../graph/task-context.js';
import { causeOf } from '../source/errors.js';
import { remember } from '../source/maps.js';
import { compareText } from '../source/order.js';
import { redact } from '../source/redact.js';
import { toJsonObject } from '../yaml/values.js';
import type { Analysis, Subject } from './analysis.js';
import type { Chosen } from './select.js';
import { subjectsOf } from './subjects.js';
import { TaskView } from './task-view.js';
import type { CheckReport, Finding, RuleContext, RuleNode } from './types.js';

type Results = Pick<CheckReport, 'findings' | 'skipped' | 'stopped'>;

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
      const context = run.contextOf(chosen, subject);
      try {
        if ('on' in rule) rule.inspect(context, subject.behind as never, analysis);
        else if (!rule.match || rule.match(context)) await rule.check(context);
      } catch (error) {
        const message = `The rule failed: ${causeOf(error)}`;
        const { id, file, line } = subject;
        if (!failures.has(message))
          run.findings.push({ rule: rule.id, severity: 'error', file, line, subject: id, message: redact(message) });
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

class Run {
  readonly findings: Finding[] = [];
  readonly skipped = new Map<string, { rule: string; reason: string; count: number }>();
  stopped: Results['stopped'] = null;
  readonly #annotations = new Map<string, Record<string, unknown>>();
  readonly #nodes = new Map<Subject, RuleNode>();
  readonly #lines = new Map<string, string[]>();

  constructor(private readonly analysis: Analysis) {}

  contextOf({ rule, severity: configured, isSilent }: Chosen, subject: Subject): RuleContext {
    const { content } = this.analysis;
    const nodes = this.#nodes;
    const annotationsOf = (id: string): Record<string, unknown> =>
      remember(this.#annotations, id, () => Object.create(null) as Record<string, unknown>);
    let reached: TaskContext | undefined;
    const way = (): TaskContext =>
      (reached ??= (content.frameOf(subject.id) && content.contextsOf(subject.id, 1)[0]) ?? {
        callers: [],
        variables: {},
      });
    return {
      get node() {
        return remember(nodes, subject, () => subject.node());
      },
      get graph() {
        return content.graph;
      },
      get arguments() {
        return toJsonObject(subject.behind instanceof TaskView ? subject.behind.args : []);
      },
      get callers() {
        return way().callers;
      },
      get variables() {
        return way().variables;
      },
      get annotations() {
        return annotationsOf(subject.id);
      },
      annotationsOf,
      annotate: (key, value) => void (annotationsOf(subject.id)[key] = value),
      skip: (reason) =>
        void remember(this.skipped, `${rule.id}\0${reason}`, () => ({ rule: rule.id, reason, count: 0 })).count++,
      stop: (reason) => void (this.stopped = { rule: rule.id, reason }),
      report: (message, { file = subject.file, line = subject.line, severity: own, details, fix } = {}) => {
        if (isSilent || this.#isSilenced([rule.id, ...(rule.tags ?? [])], file, line, subject)) return;
        // The config changes a rule's severity, but makes no error of what is not proven.
        const severity =
          (details?.proven === false ? own : undefined) ?? configured ?? own ?? rule.severity ?? 'warning';
        const stored = details && (JSON.parse(JSON.stringify(details)) as typeof details);
        this.findings.push({
          rule: rule.id,
          severity,
          file,
          line,
          subject: subject.id,
          message: redact(String(message)),
          ...(stored && { details: stored }),
          ...(fix && { fix }),
        });
      },
    };
  }

  /** `# noqa: ID` holds on the finding's line, and anywhere in the task or query that it is about. */
  #isSilenced(names: readonly string[], file: string, line: number, subject: Subject): boolean {
    const { workspace } = this.analysis.project.catalog.store;
    const lines = remember(this.#lines, file, () => {
      const { text = '' } = workspace.files.read(resolve(workspace.source.root, file));
      return text.includes('noqa') ? text.split('\n') : [];
    });
    const around = file === subject.file ? lines.slice(subject.line - 1, subject.endLine ?? subject.line) : [];
    return [lines[line - 1] ?? '', ...around].some((text) =>
      /#\s*noqa:?\s(.*)/
        .exec(text)?.[1]
        ?.split(/[\s,#]+/)
        .some((name) => names.includes(name)),
    );
  }
}
