import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { causeOf } from '../../base/errors.js';
import { TrailingBytes, UnreadForm, type Range } from './entry.js';

export const COMPRESSIONS = ['gzip', 'bzip2', 'xz', 'zstd'] as const;
export type Compression = (typeof COMPRESSIONS)[number];

/** By xz-embedded's `xz_ret`. It reports an option or a size only from a header whose checksum is right. */
const XZ_ERRORS: Readonly<Record<string, () => Error>> = {
  4: () => new UnreadForm('has an xz dictionary of more than 64 MB'),
  6: () => new UnreadForm('uses an xz filter besides LZMA2, or a SHA-256 check'),
  7: () => new Error('its xz data is corrupt'),
  8: () => new Error('it ends too early'),
};

/** fzstd takes the wrong bytes for a match from further back than this, and says nothing. */
const FURTHEST_ZSTD_MATCH = 2 ** 26;

export async function* decompress(compression: Compression, range: Range): AsyncGenerator<Uint8Array> {
  const file = (highWaterMark?: number): Readable =>
    createReadStream(range.path, { start: range.start, end: range.end - 1, highWaterMark });
  switch (compression) {
    case 'gzip':
      return yield* gunzip(file());
    case 'bzip2':
      return yield* (await import('./bzip2.js')).bunzip(range);
    case 'xz':
      return yield* unxz(file());
    case 'zstd':
      return yield* unzstd(file(2 ** 12));
  }
}

async function* gunzip(file: Readable): AsyncGenerator<Uint8Array> {
  try {
    yield* pipeline(file, createGunzip({ chunkSize: 2 ** 18 }), () => {});
  } catch (error) {
    // The first header is known to be right. Node drops the end of the stream's content with this error.
    if (causeOf(error) === 'incorrect header check') throw new UnreadForm('has other data after its gzip stream');
    throw error;
  }
}

async function* unxz(file: Readable): AsyncGenerator<Uint8Array> {
  const { XzReadableStream } = (await import('xz-decompress')).default;
  try {
    // The decoder writes each chunk into memory that it uses again.
    for await (const chunk of new XzReadableStream(Readable.toWeb(file) as ReadableStream<Uint8Array>))
      yield (chunk as Uint8Array).slice();
  } catch (error) {
    throw XZ_ERRORS[/error code (\d+)/.exec(causeOf(error))?.[1] ?? '']?.() ?? error;
  }
}

async function* unzstd(file: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let [frame, length]: [unknown, number] = [undefined, 0];
  const decoder = new (await import('fzstd')).Decompress((chunk) => {
    const current = frameOf(decoder);
    [frame, length] = [current, (current === frame ? length : 0) + chunk.length];
    if (current?.d) throw new UnreadForm('needs a zstd dictionary');
    if (current && Math.min(current.e, length) > FURTHEST_ZSTD_MATCH)
      throw new UnreadForm('has a zstd window of more than 64 MB');
    ready.push(chunk);
  });
  try {
    for await (const chunk of file) {
      decoder.push(chunk);
      yield* ready.splice(0);
    }
    decoder.push(new Uint8Array(), true);
    yield* ready;
  } catch (error) {
    const current = frameOf(decoder);
    if (current?.d) throw new UnreadForm('needs a zstd dictionary');
    if (!current && (error instanceof RangeError || causeOf(error).startsWith('window size')))
      throw new UnreadForm('has a zstd window of more than 64 MB');
    if (current || frame === undefined || causeOf(error) !== 'invalid zstd data') throw error;
    yield* ready;
    throw new TrailingBytes('its zstd data is corrupt');
  }
}

/** The size of the window and the id of the dictionary, which only the decoder's state tells. Undefined between frames. */
function frameOf(decoder: object): { readonly e: number; readonly d: number } | undefined {
  const { s } = decoder as { s?: number | { e: number; d: number } };
  return typeof s === 'object' ? s : undefined;
}
