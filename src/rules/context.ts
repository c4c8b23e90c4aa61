import { resolve } from 'node:path';
import { causeOf } from '../base/errors.js';
import type { JsonObject } from '../base/json.js';
import { cachedByText, remember } from '../base/maps.js';
import { redact, redactJson } from '../base/redact.js';
import type { TaskContext } from '../calls/flow/task-context.js';
import { withoutSecrets } from '../content/secret-text.js';
import { shownObject, withoutThese } from '../content/secret-values.js';
import { withoutArgumentsOf } from '../content/secrets.js';
import type { CallGraph } from '../graph/types.js';
import { toJsonObject } from '../yaml/values.js';
import type { Analysis, Subject } from './define-rule.js';
import type { Chosen } from './select.js';
import { TaskView } from './task-view.js';
import type { CheckReport, Finding, RuleContext, RuleNode } from './types.js';

/** What the rules of one run share and leave behind. */
export class Run {
  readonly findings: Finding[] = [];
  readonly skipped = new Map<string, { rule: string; reason: string; count: number }>();
  stopped: CheckReport['stopped'] = null;
  readonly nodes = new Map<Subject, RuleNode>();
  readonly #annotations = new Map<string, Record<string, unknown>>();
  readonly #lines = new Map<string, string[]>();
  readonly #failures = new Set<string>();

  constructor(readonly analysis: Analysis) {}

  readonly annotationsOf = (id: string): Record<string, unknown> =>
    remember(this.#annotations, id, () => Object.create(null) as Record<string, unknown>);

  /** A rule that throws gives a finding, once for each cause. */
  fail({ rule }: Chosen, { id, file, line }: Subject, context: Context, error: unknown): void {
    const message = `The rule failed: ${causeOf(error)}`;
    if (this.#failures.has(`${rule.id} ${message}`)) return;
    this.#failures.add(`${rule.id} ${message}`);
    this.findings.push({ rule: rule.id, severity: 'error', file, line, subject: id, message: context.shown(message) });
  }

  /** `# noqa: ID` holds on the finding's line, and anywhere in the task or query that it is about. */
  isSilenced({ id, tags = [] }: Chosen['rule'], file: string, line: number, subject: Subject): boolean {
    const { workspace, loader } = this.analysis.project;
    const lines = remember(this.#lines, file, () => {
      const text = loader.text(resolve(workspace.source.root, file));
      return text.includes('noqa') ? text.split('\n') : [];
    });
    if (lines.length === 0) return false;
    const around = file === subject.file ? lines.slice(subject.line - 1, subject.endLine ?? subject.line) : [];
    return [lines[line - 1] ?? '', ...around].some((text) =>
      /#\s*noqa:?\s(.*)/
        .exec(text)?.[1]
        ?.split(/[\s,#]+/)
        .some((name) => name === id || tags.includes(name)),
    );
  }
}

/** Thousands of findings have the same message. */
const shownText = cachedByText((text) => withoutSecrets(redact(text)));

/** One is made for each rule and node, so all of it is worked out on demand. Its functions can be destructured. */
export class Context implements RuleContext {
  readonly #run: Run;
  readonly #chosen: Chosen;
  readonly #subject: Subject;
  #taskContext: TaskContext | undefined;
  #options: RuleContext['options'] = null;

  constructor(run: Run, chosen: Chosen, subject: Subject) {
    this.#run = run;
    this.#chosen = chosen;
    this.#subject = subject;
  }

  get node(): RuleNode {
    return remember(this.#run.nodes, this.#subject, () => this.#subject.node());
  }

  get graph(): CallGraph {
    return this.#run.analysis.content.graph;
  }

  get arguments(): JsonObject {
    const { behind } = this.#subject;
    return toJsonObject(behind instanceof TaskView ? behind.args : []);
  }

  /** A copy, since all tasks of a module share its options, and the built-in rules judge by them. */
  get options(): RuleContext['options'] {
    const { behind } = this.#subject;
    return (this.#options ??= behind instanceof TaskView ? structuredClone(behind.options) : null);
  }

  get callers(): TaskContext['callers'] {
    return this.#reached().callers;
  }

  get variables(): TaskContext['variables'] {
    return this.#reached().variables;
  }

  get annotations(): Record<string, unknown> {
    return this.#run.annotationsOf(this.#subject.id);
  }

  get annotationsOf(): RuleContext['annotationsOf'] {
    return this.#run.annotationsOf;
  }

  get annotate(): RuleContext['annotate'] {
    return (key, value) => void (this.annotations[key] = value);
  }

  get skip(): RuleContext['skip'] {
    const { id: rule } = this.#chosen.rule;
    return (reason) =>
      void remember(this.#run.skipped, `${rule}\0${reason}`, () => ({ rule, reason, count: 0 })).count++;
  }

  get stop(): RuleContext['stop'] {
    return (reason) => void (this.#run.stopped = { rule: this.#chosen.rule.id, reason });
  }

  get report(): RuleContext['report'] {
    const [subject, { rule, severity: configured, isSilent }] = [this.#subject, this.#chosen];
    return (message, options = {}) => {
      const { file = subject.file, line = subject.line, severity: own, details, fix } = options;
      const about = options.about ?? ('check' in rule ? undefined : []);
      if (isSilent || this.#run.isSilenced(rule, file, line, subject)) return;
      // The config changes a rule's severity, but makes no error of what is not proven.
      const severity = (details?.proven === false ? own : undefined) ?? configured ?? own ?? rule.severity ?? 'warning';
      const stored = details && shownObject(redactJson('check' in rule ? this.#shownDetails(details) : details));
      this.#run.findings.push({
        rule: rule.id,
        severity,
        file,
        line,
        subject: subject.id,
        message: this.shown(String(message)),
        ...(about && { about: [about].flat().map((name) => this.shown(String(name))) }),
        ...(stored && { details: stored }),
        ...(fix && { fix }),
      });
    };
  }

  /** A custom rule is given a task's real arguments, and may quote them. The built-in ones use `TaskView.quoted`. */
  shown(text: string): string {
    const { behind } = this.#subject;
    if (!('check' in this.#chosen.rule && behind instanceof TaskView)) return shownText(text);
    const rest = behind.isSecret ? withoutArgumentsOf(behind.task, behind.args, text) : text;
    return withoutSecrets(withoutThese(behind.secrets, redact(rest)));
  }

  /** A custom rule's details may hold what is no JSON. */
  #shownDetails(details: JsonObject): JsonObject {
    return JSON.parse(JSON.stringify(details), (_, value: unknown) => this.#shownValue(value)) as JsonObject;
  }

  #shownValue(value: unknown): unknown {
    if (typeof value !== 'string' && typeof value !== 'number') return value;
    const shown = this.shown(String(value));
    return shown === String(value) ? value : shown;
  }

  #reached(): TaskContext {
    const [{ content }, { id }] = [this.#run.analysis, this.#subject];
    return (this.#taskContext ??= (content.itemOf(id) && content.contextsOf(id, 1)[0]) ?? {
      callers: [],
      variables: {},
    });
  }
}
