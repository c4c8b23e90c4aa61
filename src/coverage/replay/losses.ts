import { isStored, type Consequence } from '../../awx/drop-records.js';
import { parseExactly, stringifyExactly } from '../../awx/exact-json.js';
import type { Jq, JqOutcome } from '../../awx/jq/run.js';
import type { NodeRow } from '../../awx/node-table.js';
import { pythonText } from '../../awx/python-values.js';
import { SEVERITIES, type Severity } from '../../base/diagnostics.js';
import { cutBelow, isDeeperThan, type Json, type JsonObject } from '../../base/json.js';
import { limitName, type Limits } from '../../base/limits.js';
import { remember } from '../../base/maps.js';
import { redact } from '../../base/redact.js';
import { secretKindOf } from '../../base/secret-names.js';
import { withoutSecrets } from '../../content/secret-text.js';
import { secretsIn } from '../../content/secret-values.js';
import { installationIn, localIdsOf } from '../../queries/installations.js';
import { severityOf, type Fault } from '../../queries/judge/fault.js';
import { RealJob, type RealEvent, type RealRun } from '../../queries/judge/real-run.js';
import { contentOf, type Content } from '../../queries/judge/result-content.js';
import { recordsOf } from '../../queries/judge/trial.js';
import { taskRulesOf } from '../../queries/shipped/task-rules.js';
import { mergeInWords, WANTS_INVOCATION } from '../../report/sentences/choices.js';
import { effectInWords, faultInWords } from '../../report/sentences/faults.js';
import { MergedNodes } from './merged-nodes.js';

/** Nodes that AWX would not store, and why. */
export interface Loss {
  /** The id of a query rule, or a reason of the coverage report. */
  readonly reason: string;
  readonly severity: Severity;
  readonly consequence: Consequence | null;
  readonly module: string | null;
  readonly task: string | null;
  readonly message: string;
  /** How often it happened. */
  count: number;
}

type Queued = RealEvent & {
  readonly task: string | null;
  readonly installation: string | undefined;
  readonly lacksInvocation: boolean;
  readonly isChanged: boolean;
};

/** Why a result hides what its module returned. */
const HIDDEN: Partial<Record<Content, string>> = {
  'no-log': 'no_log censored the result.',
  'result-too-large': 'The result is empty. ansible-runner drops a result that is over 700,000 characters.',
  'fire-and-forget': 'The result holds only the id of an async job, and not what the module returned.',
};

const UNNAMED_CHANGE = {
  'result-unnamed':
    "The task reported a change, but its result names no resource. This module's results are like that for some arguments, such as those of a removal, and in check mode.",
  'no-invocation':
    "The task reported a change, but its result names no resource. For some arguments, such as those of a removal, only the result's invocation field does, which is left out from ansible-core 2.21.",
};

/** Undefined unless the shipped rules show that a change without a node is a node lost. A ConfigMap's is none. */
function whyChangeIsUnnamed(module: string): keyof typeof UNNAMED_CHANGE | undefined {
  const effects = taskRulesOf(module).map(({ gives }) => gives);
  if (effects.includes('no-node')) return undefined;
  if (effects.includes('unnamed')) return 'result-unnamed';
  return effects.includes('invocation') ? 'no-invocation' : undefined;
}

/** A job as AWX counts it, with the judge's faults as losses by task. */
export class ReplayedJob {
  readonly #job: RealJob<Queued>;
  readonly #losses = new Map<string, Loss>();
  /** Whether silence is a fault is known only once all of a module's results have been seen. */
  readonly #silent = new Map<Loss, RealRun>();
  /** By a node's name, the secrets of its result, if its query reads any. It may have put them under any key. */
  readonly secrets = new Map<string, readonly string[]>();
  /** The rows of which a result said `changed`. */
  readonly changed = new Set<NodeRow | undefined>();
  readonly #readsSecret = new Map<string, boolean>();

  constructor(
    jq: Jq,
    private readonly limits: Limits,
    private readonly merged = new MergedNodes(),
  ) {
    this.#job = new RealJob(jq, (event, faults, outcome) => this.#conclude(event, faults, outcome));
  }

  get rows(): NodeRow[] {
    return this.#job.rows.table.rows();
  }

  get losses(): Loss[] {
    const settled = Array.from(this.#losses.values(), (loss): Loss => {
      const fault = this.#silent.get(loss)?.faults.find(({ kind }) => kind === 'query-no-output');
      if (!fault || severityOf(fault) === 'info') return loss;
      const message = `${loss.message} None of the given results of this module gives a node, though at least one holds an identifier.`;
      return { ...loss, severity: severityOf(fault), message };
    });
    const rank = ({ consequence, severity }: Loss): number =>
      consequence === 'job-lost' ? 0 : SEVERITIES.indexOf(severity) + 1;
    return settled.sort((a, b) => rank(a) - rank(b));
  }

  get isLost(): boolean {
    return this.losses[0]?.consequence === 'job-lost';
  }

  /** Messages may hold values, and memory must not follow the events, so a task keeps one for each reason. */
  lose(loss: Omit<Loss, 'count' | 'message'>, message: () => string): Loss {
    const key = `${loss.reason}\0${loss.severity}\0${loss.module}\0${loss.task}`;
    const known = remember(this.#losses, key, () => ({
      ...loss,
      task: loss.task && redact(loss.task),
      message: withoutSecrets(redact(message())),
      count: 0,
    }));
    known.count++;
    return known;
  }

  /** The first cause stays, so what the events show is given before what the collections at hand would do. */
  loseToListing(message: string): void {
    const loss = {
      reason: 'listing-fails',
      severity: 'error',
      consequence: 'job-lost',
      module: null,
      task: null,
    } as const;
    this.lose(loss, () => message).count = 1;
  }

  /** Queues a result, and gives the size of its text. */
  add(run: RealRun, task: string | null, result: JsonObject, isFailure: boolean, lacksInvocation = false): number {
    const isDeep = isDeeperThan(result, this.limits.depth);
    if (isDeep)
      this.lose(
        { reason: 'limit-exceeded', severity: 'warning', consequence: null, module: run.action, task },
        () =>
          `The result is nested deeper than ${limitName('depth', this.limits)}, and the query did not see what lies below.`,
      );
    const input = stringifyExactly(isDeep ? cutBelow(result, this.limits.depth) : result);
    const local = localIdsOf(run.action);
    const installation = local && installationIn(result, local);
    const [content, isChanged] = [contentOf(result, isFailure), result.changed === true];
    this.#job.add({ run, task, installation, lacksInvocation, isChanged, input, content });
    return input.length;
  }

  flush(): Promise<void> {
    return this.#job.flush();
  }

  #noteSecrets({ run: { program }, input }: Queued, records: readonly JsonObject[]): void {
    if (!remember(this.#readsSecret, program, () => program.split(/\W+/).some((word) => secretKindOf(word)))) return;
    const secrets = secretsIn(parseExactly(input) as Json);
    for (const { name = null } of records) remember(this.secrets, pythonText(name), () => secrets);
  }

  #conclude(event: Queued, faults: readonly Fault[], outcome: JqOutcome): void {
    const { run, task, content, installation } = event;
    const lose = (
      reason: string,
      severity: Severity,
      message: () => string,
      consequence: Consequence | null = null,
    ): Loss => this.lose({ reason, severity, consequence, module: run.action, task }, message);
    const records = recordsOf({ outcome });
    this.#noteSecrets(event, records);
    for (const { canonical_facts: identity = null } of event.isChanged ? records : [])
      this.changed.add(this.#job.rows.table.rowOf(identity));
    if ('tooLarge' in outcome)
      lose('limit-exceeded', 'error', () => `Its nodes are unknown, because ${outcome.error}.`);
    for (const fault of faults) {
      const message = (): string => `${faultInWords(fault)} ${effectInWords(fault)}`;
      lose(fault.kind, severityOf(fault), message, fault.consequence ?? 'event-discarded');
    }
    for (const { name = null } of installation === undefined ? [] : records.filter(isStored)) {
      const merge = this.merged.add(run.action, pythonText(name), installation ?? '');
      if (merge)
        lose('nodes-merge', 'warning', () => `Several hosts gave the node ${pythonText(name)}. ${mergeInWords(merge)}`);
    }
    if (event.lacksInvocation && records.length === 0 && (content === 'data' || content === 'nothing'))
      lose(
        'no-invocation',
        'warning',
        () =>
          `${WANTS_INVOCATION} This result has no invocation field. Run cover --inject-invocation to put the arguments back in results.`,
      );
    const isSilent = 'outputs' in outcome && outcome.outputs.length === 0 && !event.lacksInvocation;
    const isPassedOver = content === 'nothing' || (content === 'data' && run.mayGiveNothing);
    const unnamed = event.isChanged && isSilent && isPassedOver ? whyChangeIsUnnamed(run.action) : undefined;
    if (unnamed) lose(unnamed, 'info', () => UNNAMED_CHANGE[unnamed]);
    const hidden = HIDDEN[content];
    if (hidden && !records.some(isStored)) lose(content, 'warning', () => hidden);
    if (content === 'data' && 'outputs' in outcome && outcome.outputs.length === 0 && !run.mayGiveNothing)
      this.#silent.set(
        lose('query-no-output', 'info', () => 'The query outputs nothing for this result.'),
        run,
      );
  }
}
