import { problem, type Problem } from '../../base/diagnostics.js';
import { Envelopes, mayHoldEvents, type Damage } from './envelopes.js';
import type { JobEvent } from './event.js';
import { jsonOf } from './json-texts.js';
import { tableAt, type Table } from './tables.js';
import { Tally } from './tally.js';

const DAMAGE: Readonly<Record<Damage, string>> = {
  json: 'This event is cut short or is not valid JSON, so its nodes are missing.',
  'wrapped-json':
    "The event in this record is cut short or is not valid JSON, so its nodes are missing. Raise the aggregator's limit on a message, which is TRUNCATE in Splunk.",
  'event-data': "This event's event_data is cut short or is not valid JSON, so its nodes are missing.",
  row: "This row is cut short or does not fit the table's columns, so its nodes are missing.",
};

/** Finds events in text that comes in pieces: JSON on lines among other output, indented documents, or a table. */
export class EventParser {
  readonly #envelopes: Envelopes;
  #pieces: string[] = [];
  #document: string[] | undefined;
  #table: Table | undefined;
  #line = 0;
  #isGarbled = false;
  #endsInReturn = false;

  constructor(
    private readonly onProblem: (problem: Problem) => void,
    tally = new Tally(),
  ) {
    this.#envelopes = new Envelopes(tally, (damage) => this.#report(damage));
  }

  write(text: string): JobEvent[] {
    const lines = (this.#endsInReturn && text.startsWith('\n') ? text.slice(1) : text).split(/\r\n?|\n/);
    if (text !== '') this.#endsInReturn = text.endsWith('\r');
    const rest = lines.pop() ?? '';
    if (lines.length > 0) lines[0] = this.#pieces.splice(0).join('') + lines[0];
    for (const line of lines) this.#take(line);
    this.#pieces.push(rest);
    return this.#envelopes.drain();
  }

  end(): JobEvent[] {
    const rest = this.#pieces.splice(0).join('');
    if (rest !== '') this.#take(rest);
    if (this.#document) this.#parse(this.#document.join('\n'));
    if (this.#table?.isInRow) this.#report('row');
    return this.#envelopes.drain();
  }

  #take(line: string): void {
    this.#line++;
    if (!this.#isGarbled && line.includes('\uFFFD')) {
      this.#isGarbled = true;
      const message =
        'Some letters here are not UTF-8, so names that differ only in them count as one. Save it as UTF-8.';
      this.onProblem(problem('warning', 'file-encoding', this.#line, message));
    }
    if (this.#table) {
      const row = this.#table.take(line);
      if (row === 'end') this.#table = undefined;
      else if (row === 'broken') this.#report('row');
      else if (row !== 'more') this.#envelopes.add(row);
    } else if (this.#document) {
      this.#document.push(line);
      if (!/^[\]}]+[[{]?\s*$/.test(line)) return;
      // Pages that were joined with cat meet on one line.
      const next = /[[{]\s*$/.exec(line)?.[0];
      this.#parse(this.#document.join('\n').slice(0, next ? -next.length : undefined));
      this.#document = next ? [next] : undefined;
    } else if (/^(\{|\[\{?)\s*$/.test(line)) {
      this.#document = [line];
    } else {
      this.#table = tableAt(line, this.#line === 1);
      if (!this.#table && (mayHoldEvents(line) || /^\[?\{"/.test(line))) this.#envelopes.addText(line);
    }
  }

  #parse(document: string): void {
    const value = jsonOf(document);
    if (value === undefined) this.#report('json');
    else this.#envelopes.add(value);
  }

  #report(damage: Damage): void {
    this.onProblem(problem('error', 'event-unreadable', this.#line, DAMAGE[damage]));
  }
}
