import { closeSync, openSync, readSync } from 'node:fs';
import { createRequire } from 'node:module';
import { TrailingBytes, type Range } from './entry.js';

type Bits = (count: number | null) => number;

interface Decoder {
  header(bits: Bits): number;
  decompress(bits: Bits, emit: (byte: number) => void, work: Int32Array, size: number, crc: number): number | null;
}

const CHUNK = 2 ** 16;

/**
 * Decodes one block at a time. The package's own stream decodes all that it has read at once, and a few kilobytes of
 * bzip2 can hold gigabytes.
 */
export function* bunzip({ path, start, end }: Range): Generator<Uint8Array, void> {
  const require = createRequire(import.meta.url);
  const decoder = require('unbzip2-stream/lib/bzip2.js') as Decoder;
  const bitsOf = require('unbzip2-stream/lib/bit_iterator.js') as (next: () => Buffer) => Bits & { bytesRead: number };
  const descriptor = openSync(path, 'r');
  let position = start;
  try {
    const bits = bitsOf(() => {
      const bytes = Buffer.allocUnsafe(CHUNK);
      const length = readSync(descriptor, bytes, 0, Math.min(CHUNK, end - position), position);
      position += length;
      if (length === 0) throw new Error('it ends too early');
      return bytes.subarray(0, length);
    });
    // Parallel compressors write several streams in a row.
    while (bits.bytesRead < end - start) {
      const blockSize = blockSizeOf(decoder, bits);
      for (let crc: number | null = 0; crc !== null;) {
        const full: Uint8Array[] = [];
        let [chunk, used] = [new Uint8Array(CHUNK), 0];
        const emit = (byte: number): void => {
          chunk[used++] = byte;
          if (used < CHUNK) return;
          full.push(chunk);
          [chunk, used] = [new Uint8Array(CHUNK), 0];
        };
        crc = decoder.decompress(bits, emit, new Int32Array(blockSize), blockSize, crc);
        yield* [...full, chunk.subarray(0, used)];
      }
    }
  } finally {
    closeSync(descriptor);
  }
}

function blockSizeOf(decoder: Decoder, bits: Bits): number {
  try {
    return 100_000 * decoder.header(bits);
  } catch {
    throw new TrailingBytes('its bzip2 data is corrupt');
  }
}
