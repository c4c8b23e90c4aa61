import { createReadStream, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Diagnostic } from '../../base/diagnostics.js';
import { causeOf, PlaygraphError } from '../../base/errors.js';
import { compareText } from '../../base/order.js';
import { noteRead } from '../../base/reads.js';
import { decode, decodeStream } from '../../base/text.js';
import { EventParser, type JobEvent } from './parse.js';

export interface EventBatch {
  /** The job that events belong to unless they name an AWX job. */
  readonly origin: string;
  readonly events: readonly JobEvent[];
  /** Whether ansible-runner has recorded how the run ended. */
  readonly hasEnded?: boolean;
}

/** What tells an event's job from the others. */
export const jobKeyOf = (origin: string, { awx, run }: JobEvent): string =>
  awx ? `job ${awx.job}` : `${origin}\0${run}`;

const FILES_PER_BATCH = 256;

/** Streams the events in a file, on standard input (`-`), or in a folder of artifacts or saved pages. */
export async function* readEvents(input: string, diagnostics: Diagnostic[]): AsyncGenerator<EventBatch> {
  const parserFor = (file: string): EventParser => new EventParser((found) => diagnostics.push({ ...found, file }));
  try {
    if (input !== '-' && statSync(input).isDirectory()) yield* readFolder(input, parserFor);
    else yield* readStream(input, parserFor(input));
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new PlaygraphError(`Can't read ${input}: ${causeOf(error)}. Give an artifact folder, or a file of events.`);
  }
}

async function* readStream(path: string, parser: EventParser): AsyncGenerator<EventBatch> {
  noteRead('content', path === '-' ? '/dev/stdin' : path);
  const chunks = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 });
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

export function noEvents(input: string, diagnostics: readonly Diagnostic[]): PlaygraphError {
  const broken = diagnostics.find(({ severity }) => severity === 'error');
  const cause = broken ? ` that can be read: ${broken.file}:${broken.line} is not valid JSON` : '';
  return new PlaygraphError(
    `${input} holds no job events${cause}. Give an artifact folder, ansible-runner -j output or job_events pages.`,
  );
}
