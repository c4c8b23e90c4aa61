import { CONSEQUENCES, type Consequence, type Drop } from '../../awx/drop-records.js';
import { parseExactly, stringifyExactly } from '../../awx/exact-json.js';
import { Job, type MatchedEvent } from '../../awx/job.js';
import type { Jq, JqOutcome } from '../../awx/jq/run.js';
import type { NodeRow } from '../../awx/node-table.js';
import { isFalseInPython, pythonText } from '../../awx/python-values.js';
import { SEVERITIES, type Severity } from '../../base/diagnostics.js';
import { cutBelow, isDeeperThan, isObject, type Json, type JsonObject } from '../../base/json.js';
import { limitName, type Limits } from '../../base/limits.js';
import { remember } from '../../base/maps.js';
import { redact } from '../../base/redact.js';
import { secretKindOf } from '../../base/secret-names.js';
import { withoutSecrets } from '../../content/secret-text.js';
import { secretsIn, withoutThese } from '../../content/secret-values.js';
import { isLoopSummary } from '../../queries/module-results.js';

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

/** One event's result, with the query that AWX would run on it. */
interface Matched {
  readonly action: string;
  readonly task: string | null;
  readonly program: string;
  readonly result: JsonObject;
  readonly isFailure: boolean;
  /** A shipped query knows what is no node, such as a ConfigMap, so its silence is no loss. */
  readonly isShipped?: boolean;
}

/** Why a result holds nothing for a query to find. */
type Blank = Pick<Loss, 'reason' | 'message'> | 'no resource' | 'nothing to count';

type Queued = MatchedEvent & {
  readonly task: string | null;
  readonly blank: Blank | undefined;
  readonly isShipped?: boolean;
};

/** A job as AWX counts it, with the losses that we conclude from what it drops. */
export class ReplayedJob {
  readonly #job: Job<Queued>;
  readonly #losses = new Map<string, Loss>();
  /** By a node's name, the secrets of its result, if its query reads any. It may have put them under any key. */
  readonly secrets = new Map<string, readonly string[]>();
  readonly #readsSecret = new Map<string, boolean>();

  constructor(
    jq: Jq,
    private readonly limits: Limits,
  ) {
    this.#job = new Job(jq, (event, drops, outcome) => this.#conclude(event, drops, outcome));
  }

  get rows(): NodeRow[] {
    return this.#job.table.rows();
  }

  get losses(): Loss[] {
    const rank = ({ consequence, severity }: Loss): number =>
      consequence === 'job-lost' ? 0 : SEVERITIES.indexOf(severity) + 1;
    return [...this.#losses.values()].sort((a, b) => rank(a) - rank(b));
  }

  get isLost(): boolean {
    return this.losses[0]?.consequence === 'job-lost';
  }

  /** `input` is the text of the result, if the message may quote it. */
  lose(loss: Omit<Loss, 'count'>, input = '{}'): void {
    // Messages may hold values, and memory must not follow the events, so a task keeps one for each reason.
    const key = `${loss.reason}\0${loss.severity}\0${loss.module}\0${loss.task}`;
    remember(this.#losses, key, () => ({
      ...loss,
      task: loss.task && redact(loss.task),
      message: withoutSecrets(redact(withoutThese(secretsIn(parseExactly(input) as Json), loss.message))),
      count: 0,
    })).count++;
  }

  /** Queues a result, and gives the size of its text. */
  add({ action, task, program, result, isFailure, isShipped }: Matched): number {
    const isDeep = isDeeperThan(result, this.limits.depth);
    if (isDeep) {
      const message = `The result is nested deeper than ${limitName('depth', this.limits)}, and the query did not see what lies below.`;
      this.lose({ reason: 'limit-exceeded', severity: 'warning', consequence: null, module: action, task, message });
    }
    const input = stringifyExactly(isDeep ? cutBelow(result, this.limits.depth) : result);
    this.#job.add({ action, task, program, input, blank: blankOf(result, input, isFailure), isShipped });
    return input.length;
  }

  flush(): Promise<void> {
    return this.#job.flush();
  }

  #noteSecrets(program: string, input: string, outputs: readonly Json[]): void {
    if (!remember(this.#readsSecret, program, () => program.split(/\W+/).some((word) => secretKindOf(word)))) return;
    const secrets = secretsIn(parseExactly(input) as Json);
    for (const { name = null } of outputs.filter(isObject)) remember(this.secrets, pythonText(name), () => secrets);
  }

  #conclude(
    { action: module, task, program, input, blank, isShipped }: Queued,
    drops: readonly Drop[],
    outcome: JqOutcome | undefined,
  ): void {
    if (outcome && 'outputs' in outcome) this.#noteSecrets(program, input, outcome.outputs);
    const gaveNothing = outcome !== undefined && 'outputs' in outcome && outcome.outputs.length === 0;
    if (outcome && 'tooLarge' in outcome) {
      const message = `Its nodes are unknown, because ${outcome.error}.`;
      this.lose({ reason: 'limit-exceeded', severity: 'error', consequence: null, module, task, message });
    }
    for (const { kind, cause, consequence } of drops) {
      // A result that holds no resource loses none, unless it takes the job with it.
      const isHarmless = blank !== undefined && consequence !== 'job-lost';
      if (isHarmless && (blank !== 'no resource' || consequence === 'record-dropped')) continue;
      const message = `${cause} ${CONSEQUENCES[consequence]}`;
      this.lose({ reason: kind, severity: isHarmless ? 'info' : 'error', consequence, module, task, message }, input);
    }
    if (typeof blank === 'object' && (gaveNothing || drops.length > 0))
      this.lose({ ...blank, severity: 'warning', consequence: null, module, task });
    if (!blank && gaveNothing && !isShipped) {
      const message = 'The query gives nothing for this result.';
      this.lose({ reason: 'query-no-output', severity: 'info', consequence: null, module, task, message });
    }
  }
}

function blankOf(result: JsonObject, input: string, isFailure: boolean): Blank | undefined {
  if ('censored' in result) return { reason: 'no-log', message: 'no_log censored the result.' };
  if (input === '{}')
    return {
      reason: 'result-too-large',
      message: 'The result is empty; ansible-runner drops one over 700,000 characters.',
    };
  if ('ansible_job_id' in result && !result.finished)
    return { reason: 'fire-and-forget', message: "The result holds only an async job's handle." };
  if (isFailure || 'skip_reason' in result || isLoopSummary(result)) return 'no resource';
  return holdsNothing(result) ? 'nothing to count' : undefined;
}

/** What any result may hold, with or without a resource. */
const INCIDENTAL =
  /^(_ansible\w*|ansible_(facts|loop_var|index_var|loop)|changed|msg|invocation|item|warnings|deprecations|diff|resource_actions|state|check_mode)$/;

/** As in check mode, for an empty list, or for a resource that was absent already. */
function holdsNothing(result: JsonObject): boolean {
  const args = isObject(result.invocation) ? result.invocation.module_args : undefined;
  const isAbsent = result.state === 'absent' || (isObject(args) && args.state === 'absent');
  const isEmpty = (value: Json): boolean =>
    isFalseInPython(value) ||
    (typeof value === 'object' && Object.values(value ?? {}).every((each) => Array.isArray(each) && each.length === 0));
  const facts = Object.keys(isObject(result.ansible_facts) ? result.ansible_facts : {}).filter(
    (key) => !key.startsWith('discovered_'),
  );
  return (
    (isAbsent && result.changed === false) ||
    (facts.length === 0 && Object.entries(result).every(([key, value]) => INCIDENTAL.test(key) || isEmpty(value)))
  );
}
