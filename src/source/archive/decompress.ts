import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { causeOf } from '../../base/errors.js';
import { UnreadForm, type Range } from './entry.js';

export const COMPRESSIONS = ['gzip', 'bzip2', 'xz', 'zstd'] as const;
export type Compression = (typeof COMPRESSIONS)[number];

/** By xz-embedded's `xz_ret`. It reports an option or a size only from a header whose checksum is right. */
const XZ_ERRORS: Readonly<Record<string, () => Error>> = {
  4: () => new UnreadForm('has an xz dictionary of more than 64 MB'),
  6: () => new UnreadForm('uses an xz filter besides LZMA2, or a SHA-256 check'),
  7: () => new Error('its xz data is corrupt'),
  8: () => new Error('it ends too early'),
};

export async function* decompress(compression: Compression, range: Range): AsyncGenerator<Uint8Array, void> {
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
      return yield* (await import('./zstd.js')).unzstd(file(2 ** 12));
  }
}

async function* gunzip(file: Readable): AsyncGenerator<Uint8Array, void> {
  try {
    yield* pipeline(file, createGunzip({ chunkSize: 2 ** 18 }), () => {});
  } catch (error) {
    // The first header is known to be right. Node drops the end of the stream's content with this error.
    if (causeOf(error) === 'incorrect header check') throw new UnreadForm('has other data after its gzip stream');
    throw error;
  }
}

async function* unxz(file: Readable): AsyncGenerator<Uint8Array, void> {
  const { XzReadableStream } = (await import('xz-decompress')).default;
  try {
    // The decoder writes each chunk into memory that it uses again.
    for await (const chunk of new XzReadableStream(Readable.toWeb(file) as ReadableStream<Uint8Array>))
      yield chunk.slice();
  } catch (error) {
    throw XZ_ERRORS[/error code (\d+)/.exec(causeOf(error))?.[1] ?? '']?.() ?? error;
  }
}
