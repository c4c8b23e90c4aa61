import { problem, type Diagnostic, type Problem } from '../../base/diagnostics.js';
import { PlaygraphError } from '../../base/errors.js';
import { isObject } from '../../base/json.js';
import type { JobEvent } from './event.js';

/** The events to which ansible-runner always gives a result, and one whose name was lost. */
const HAS_RESULT = /^(runner_(item_)?on_(ok|failed)|)$/;
const WHOLE_EVENTS = 'Export whole events, with event_data as AWX wrote it and not flattened into fields.';
const INPUTS =
  "Give an artifact of ansible-runner or ansible-navigator, ansible-runner -j output, or AWX's job events from its API, log or database.";

/** What one input held. It tells a run that touched no node from events that can't show one. */
export class Tally {
  otherLoggers = 0;
  otherRuns = 0;
  /** The keys of the first object that held no event. */
  stranger: readonly string[] | undefined;
  /** The first controller that logged a job of each number. */
  readonly controllers = new Map<number, string>();
  #events = 0;
  #results = 0;
  #resolved = 0;
  readonly #lacking = new Map<'event_data' | 'event_data.res' | 'event_data.resolved_action', number>();
  #hits = 0;
  #totalHits = 0;

  add({ event, data }: JobEvent): void {
    this.#events++;
    const isResolved = typeof data.resolved_action === 'string';
    if (isObject(data.res) && (isResolved || typeof data.task_action === 'string')) {
      this.#results++;
      this.#resolved += Number(isResolved);
    } else if (HAS_RESULT.test(event)) {
      const inner = isObject(data.res) ? 'event_data.resolved_action' : 'event_data.res';
      const field = Object.keys(data).length === 0 ? 'event_data' : inner;
      this.#lacking.set(field, (this.#lacking.get(field) ?? 0) + 1);
    }
  }

  /** One answer of Elasticsearch, which gives ten hits unless it is asked for more. */
  addHits(given: number, total: number): void {
    this.#hits += given;
    this.#totalHits = Math.max(this.#totalHits, total);
  }

  /**
   * What the user must hear of the input. It throws if nothing in it can be used.
   *
   * @param damage The first event that could not be read.
   */
  conclude(input: string, damage: Diagnostic | undefined): Problem[] {
    if (this.#events === 0) throw new PlaygraphError(`${input} holds no job events${this.#whyNone(damage)}`);
    const lacks = [...this.#lacking].map(([field, count]) => `${count} ${count === 1 ? 'has' : 'have'} no ${field}`);
    const lacking = `Of the events that end a task, ${lacks.join(' and ')}`;
    if (this.#results === 0 && lacks.length > 0)
      throw new PlaygraphError(`${input} holds no result that can be counted. ${lacking}. ${WHOLE_EVENTS}`);

    const problems: Problem[] = [];
    const warn = (message: string): number => problems.push(problem('warning', 'events-missing', null, message));
    if (lacks.length > 0)
      problems.push(problem('error', 'event-unreadable', null, `${lacking}, so nodes may be missing. ${WHOLE_EVENTS}`));
    if (this.#results === 0 && !damage)
      warn(
        "No event here holds a task's result. If tasks ran, give their runner_on_… and runner_item_on_… events too.",
      );
    if (this.#results > 0 && this.#resolved === 0)
      warn(
        'No result here has a resolved_action, by which AWX chooses the query, so none counts. Keep that field in the export, or run with a newer ansible-core and ansible-runner.',
      );
    if (this.#hits < this.#totalHits)
      warn(
        `It holds ${this.#hits} of the search's ${this.#totalHits} hits, so whole jobs may be missing. Save every page in one file or folder.`,
      );
    return problems;
  }

  #whyNone(damage: Diagnostic | undefined): string {
    if (damage)
      return ` that can be read: ${damage.file}:${damage.line} is not valid JSON, or is cut short. Export whole events.`;
    if (this.otherRuns > 0)
      return ', only those of project updates, inventory updates or ad hoc commands, for which AWX counts no nodes. Give those of a job.';
    if (this.otherLoggers > 0)
      return ", only records of AWX's other loggers. Add job_events to LOG_AGGREGATOR_LOGGERS, and set LOG_AGGREGATOR_LEVEL to INFO.";
    if (this.stranger?.includes('plays'))
      return `. It looks like the output of Ansible's json callback, which has no resolved_action. ${INPUTS}`;
    const keys = this.stranger?.filter((key) => /^[A-Za-z_@][\w.-]{0,23}$/.test(key)).slice(0, 6) ?? [];
    return `${keys.length > 0 ? `: nothing under ${keys.join(', ')} has an event_data` : ''}. ${INPUTS}`;
  }
}
