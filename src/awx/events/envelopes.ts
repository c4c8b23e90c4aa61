// Finds events in a JSON value. Each aggregator, collector and search wraps them in its own way, as objects or as text,
// so any member may hold them.
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { remember } from '../../base/maps.js';
import type { AwxEvent, JobEvent } from './event.js';
import { jsonOf, objectsIn } from './json-texts.js';
import { eventsOfArtifact, isNavigatorArtifact } from './navigator.js';
import type { Tally } from './tally.js';

const EVENT_NAME = /^(runner_|playbook_on_|(verbose|debug|deprecated|warning|system_warning|error)$)/;
const EVENT_LOGGER = 'awx.analytics.job_events';
const LOGGER_IN_TEXT = /"logger_name\\*":\s*\\*"awx[\w.]*\\*"/;
/** AWX logs these runs' events under the same logger as a job's, and counts no node for them. */
const OTHER_RUNS = ['project_update', 'ad_hoc_command', 'inventory_update', 'system_job'].flatMap((name) => [
  name,
  `${name}_id`,
]);
const DEEPEST_ENVELOPE = 16;

/** Why some events are missing. */
export type Damage = 'json' | 'wrapped-json' | 'event-data' | 'row';

/** Whether a text is worth parsing. The quote may be an escaped one. */
export const mayHoldEvents = (text: string): boolean => text.includes('"event') || text.includes(EVENT_LOGGER);

export class Envelopes {
  #events: JobEvent[] = [];
  /** How many events were met, whether they could be used or not. */
  #met = 0;

  constructor(
    private readonly tally: Tally,
    private readonly onDamage: (damage: Damage) => void,
  ) {}

  /** The events since the last call. */
  drain(): JobEvent[] {
    const events = this.#events;
    this.#events = [];
    return events;
  }

  addText(text: string, depth = 0): void {
    const [{ values, broken }, before] = [objectsIn(text), this.#met];
    for (const value of values) this.add(value, depth);
    // A host's facts are often too long for an aggregator, and no node is lost with them.
    const isOfOtherLogger = (piece: string): boolean => LOGGER_IN_TEXT.test(piece) && !piece.includes(EVENT_LOGGER);
    const lost = broken.filter((piece) => !isOfOtherLogger(piece) && (depth === 0 || mayHoldEvents(piece)));
    // The objects within an event that lost its start are valid by themselves.
    const isHeadless = this.#met === before && /"event_data":\s*[{"]/.test(text) && !isOfOtherLogger(text);
    if (lost.length === 0 && !isHeadless) return;
    this.#met++;
    this.onDamage(depth === 0 ? 'json' : 'wrapped-json');
  }

  /** @param total How many events the page's query had. */
  add(value: Json | undefined, depth = 0, total = 0): void {
    if (depth > DEEPEST_ENVELOPE) return;
    if (Array.isArray(value)) for (const item of value) this.add(item, depth + 1, total);
    else if (isObject(value)) this.#addObject(value, depth, total);
    else if (typeof value === 'string' && mayHoldEvents(value)) this.addText(value, depth + 1);
  }

  #addObject(record: JsonObject, depth: number, total: number): void {
    const { event, event_data: data, logger_name: logger, _raw: raw, _source: source, hits, results, count } = record;
    if (typeof logger === 'string' && logger.startsWith('awx') && logger !== EVENT_LOGGER) {
      this.tally.otherLoggers++;
      return;
    }
    // Beside the record itself, Splunk and Elasticsearch give flattened or shortened copies of its fields.
    if (typeof raw === 'string') return this.addText(raw, depth + 1);
    if (isObject(source)) return this.add(source, depth + 1);
    if (data !== undefined && data !== null) return this.#addEvent(record, total);
    if (isNavigatorArtifact(record)) {
      for (const each of eventsOfArtifact(record)) this.#keep(each);
      return;
    }
    if (Array.isArray(hits))
      this.tally.addHits(hits.length, numberOf(isObject(record.total) ? record.total.value : record.total) ?? 0);

    const before = this.#met;
    const ofPage = Array.isArray(results) ? numberOf(count) : undefined;
    for (const [key, member] of Object.entries(record))
      if (key !== 'stdout') this.add(member, depth + 1, ofPage ?? total);
    if (this.#met > before) return;
    if (logger === EVENT_LOGGER || (typeof event === 'string' && EVENT_NAME.test(event))) this.#addEvent(record, total);
    else if (depth === 0) this.tally.stranger ??= Object.keys(record);
  }

  #addEvent(record: JsonObject, total: number): void {
    if (OTHER_RUNS.some((key) => numberOf(record[key]) !== undefined)) {
      this.#met++;
      this.tally.otherRuns++;
      return;
    }
    const { event, event_data: given = null, runner_ident: run, stdout } = record;
    // AWX's table keeps it as text.
    const data = typeof given === 'string' ? jsonOf(given || '{}') : given;
    if (data === undefined) this.onDamage('event-data');
    this.#keep(
      {
        event: typeof event === 'string' ? event : '',
        data: isObject(data) ? data : {},
        stdout: typeof stdout === 'string' ? stdout : '',
        run: typeof run === 'string' ? run : undefined,
        awx: this.#placeOf(record, total),
      },
      data === undefined,
    );
  }

  #keep(event: JobEvent, isDamaged = false): void {
    this.#met++;
    this.#events.push(event);
    if (!isDamaged) this.tally.add(event);
  }

  #placeOf(record: JsonObject, total: number): AwxEvent | undefined {
    // ansible-runner copies any JOB_ID from its environment, which need not be AWX's.
    const job = numberOf(record.job) ?? (record.runner_ident === undefined ? numberOf(record.job_id) : undefined);
    if (job === undefined) return undefined;
    const { id: row, uuid, tower_uuid: installation } = record;
    const counter = numberOf(record.counter) || undefined;
    // An event is logged before it is saved, so it has no id there. Its counter is the same in the log, table and API.
    const name = uuid || (numberOf(row) ?? row);
    const id = counter ?? (name === null || name === undefined ? undefined : JSON.stringify(name));
    const isOfAnother =
      typeof installation === 'string' && remember(this.tally.controllers, job, () => installation) !== installation;
    return { job, id, total: total || (counter ?? 0), counter, ...(isOfAnother && { controller: installation }) };
  }
}

/** CSV and some searches give every number as text. */
function numberOf(value: Json | undefined): number | undefined {
  if (typeof value === 'number') return value;
  return typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : undefined;
}
