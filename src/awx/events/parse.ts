import { problem, type Problem } from '../../base/diagnostics.js';
import { isObject, type JsonObject } from '../../base/json.js';
import { parseExactly } from '../exact-json.js';

export interface JobEvent {
  readonly event: string;
  readonly data: JsonObject;
  /** What Ansible printed for it. */
  readonly stdout: string;
  /** ansible-runner's name for the run. */
  readonly run: string | undefined;
  /** For an event from AWX's API: its job, its own id, and how many events its query had over all pages. */
  readonly awx: { readonly job: number; readonly id: unknown; readonly total: number } | undefined;
}

/** Finds events in text that comes in pieces: one JSON value a line among other output, or indented documents. */
export class EventParser {
  #pieces: string[] = [];
  #document: string[] | undefined;
  #line = 0;
  #isGarbled = false;

  constructor(private readonly onProblem: (problem: Problem) => void) {}

  write(text: string): JobEvent[] {
    const events: JobEvent[] = [];
    const lines = text.split(/\r\n?|\n/);
    const rest = lines.pop() ?? '';
    if (lines.length > 0) lines[0] = this.#pieces.splice(0).join('') + lines[0];
    for (const line of lines) this.#take(line, events);
    this.#pieces.push(rest);
    return events;
  }

  end(): JobEvent[] {
    const events = this.write('\n');
    if (this.#document) this.#parse(this.#document.join('\n'), events);
    return events;
  }

  #take(line: string, events: JobEvent[]): void {
    this.#line++;
    if (!this.#isGarbled && line.includes('\uFFFD')) {
      this.#isGarbled = true;
      const message =
        'Some letters here are not UTF-8, so names that differ only in them count as one. Save it as UTF-8.';
      this.onProblem(problem('warning', 'file-encoding', this.#line, message));
    }
    if (this.#document) {
      this.#document.push(line);
      if (!/^[\]}]+[[{]?\s*$/.test(line)) return;
      // Pages that were joined with cat meet on one line.
      const next = /[[{]\s*$/.exec(line)?.[0];
      this.#parse(this.#document.join('\n').slice(0, next ? -next.length : undefined), events);
      this.#document = next ? [next] : undefined;
    } else if (/^(\{|\[\{?)\s*$/.test(line)) {
      this.#document = [line];
    } else if (line.includes('"event') || line.startsWith('{"')) {
      // The runner may leave colour codes around an event.
      const text = line.startsWith('[{') ? line : line.slice(line.indexOf('{'), line.lastIndexOf('}') + 1);
      // Pages that were joined with cat meet within a line. In a string their quotes would be escaped.
      for (const each of text.includes('}{"')
        ? text.split(/(?<=[\]\dl"]\})(?=\{"(?:count|results|next|previous)":)/)
        : [text])
        this.#parse(each, events);
    }
  }

  #parse(text: string, events: JobEvent[]): void {
    try {
      collect(parseExactly(text), events, 0);
    } catch {
      this.onProblem(
        problem('error', 'event-unreadable', this.#line, 'This event is not valid JSON, so its nodes are missing.'),
      );
    }
  }
}

function collect(value: unknown, events: JobEvent[], total: number): void {
  if (Array.isArray(value)) for (const item of value) collect(item, events, total);
  if (!isObject(value)) return;
  const { event, event_data: data, runner_ident: run, job, id, results, count, stdout } = value;
  if (typeof event !== 'string' && !isObject(data)) return collect(results, events, Number(count) || 0);
  events.push({
    event: typeof event === 'string' ? event : '',
    data: isObject(data) ? data : {},
    stdout: typeof stdout === 'string' ? stdout : '',
    run: typeof run === 'string' ? run : undefined,
    awx: typeof job === 'number' ? { job, id, total } : undefined,
  });
}
