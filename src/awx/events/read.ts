import { createReadStream, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream';
import type { Diagnostic } from '../../base/diagnostics.js';
import { causeOf, PlaygraphError } from '../../base/errors.js';
import { compareText } from '../../base/order.js';
import { onDemand } from '../../base/package.js';
import { noteRead } from '../../base/reads.js';
import { decode, decodeStream } from '../../base/text.js';
import type { JobEvent } from './event.js';
import { EventOrder } from './order.js';
import { EventParser } from './parse.js';
import { Tally } from './tally.js';

const zlib = onDemand<typeof import('node:zlib')>('node:zlib');

export interface EventBatch {
  /** The job that events belong to unless they name an AWX job. */
  readonly origin: string;
  readonly events: readonly JobEvent[];
  /** Whether ansible-runner has recorded how the run ended. */
  readonly hasEnded?: boolean;
}

export { jobKeyOf } from './event.js';

const FILES_PER_BATCH = 256;

/**
 * Streams the events in a file, on standard input (`-`), or in a folder of artifacts or saved pages. An input in which
 * nothing can be counted is an error.
 */
export async function* readEvents(input: string, diagnostics: Diagnostic[]): AsyncGenerator<EventBatch> {
  const [tally, order, earlier] = [new Tally(), new EventOrder(), diagnostics.length];
  const parserFor = (file: string): EventParser =>
    new EventParser((found) => diagnostics.push({ ...found, file }), tally);
  try {
    const isFolder = input !== '-' && statSync(input).isDirectory();
    for await (const batch of isFolder ? readFolder(input, parserFor) : readStream(input, parserFor(input)))
      yield { ...batch, events: order.add(batch.events) };
  } catch (error) {
    if (!(error instanceof Error && 'errno' in error)) throw error;
    throw new PlaygraphError(`Can't read ${input}: ${causeOf(error)}. Give an artifact folder, or a file of events.`);
  }
  yield { origin: input, events: order.drain() };
  const damage = diagnostics.slice(earlier).find(({ code }) => code === 'event-unreadable');
  for (const found of tally.conclude(input, damage)) diagnostics.push({ ...found, file: input });
}

async function* readStream(path: string, parser: EventParser): AsyncGenerator<EventBatch> {
  noteRead('content', path === '-' ? '/dev/stdin' : path);
  const stored = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 });
  // An error in either stream reaches the loop below, so the callback has nothing to do.
  const chunks = path.endsWith('.gz') ? pipeline(stored, zlib().createGunzip(), () => undefined) : stored;
  for await (const text of decodeStream(chunks)) yield { origin: path, events: parser.write(text) };
  yield { origin: path, events: parser.end() };
}

async function* readFolder(
  folder: string,
  parserFor: (file: string) => EventParser,
  depth = 0,
): AsyncGenerator<EventBatch> {
  const entries = readdirSync(folder, { withFileTypes: true });
  const folders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  // A runner's folder also holds the project, an inventory and plain output.
  const own = ['job_events', 'artifacts'].find((name) => folders.includes(name));
  if (own) {
    yield* readFolder(join(folder, own), parserFor, depth);
    return;
  }

  const numberIn = (name: string): number => Number(/\d+/.exec(name)?.[0] ?? 0);
  const names = entries
    .map(({ name }) => name)
    .filter((name) => /\.(json|jsonl|ndjson)$/.test(name) && !name.endsWith('-partial.json'));
  names.sort((a, b) => numberIn(a) - numberIn(b) || compareText(a, b));
  if (basename(folder) === 'job_events') {
    for (let start = 0; start < names.length; start += FILES_PER_BATCH) {
      const events = names.slice(start, start + FILES_PER_BATCH).flatMap((name) => {
        const parser = parserFor(join(folder, name));
        noteRead('content', join(folder, name));
        return [...parser.write(decode(readFileSync(join(folder, name))).text ?? '{"'), ...parser.end()];
      });
      yield { origin: join(folder, '..'), events, hasEnded: existsSync(join(folder, '..', 'status')) };
    }
    return;
  }
  for (const name of names) yield* readStream(join(folder, name), parserFor(join(folder, name)));
  for (const name of depth < 2 ? folders.sort(compareText) : [])
    yield* readFolder(join(folder, name), parserFor, depth + 1);
}
