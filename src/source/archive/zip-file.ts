import { closeSync, createReadStream, fstatSync, openSync, read, readSync } from 'node:fs';
import type { Readable } from 'node:stream';
import yauzl from 'yauzl';
import '../../base/disposal.js';
import { UnreadForm, type Range } from './entry.js';

const END_RECORD = Buffer.from('PK\x05\x06', 'latin1');
const DIRECTORY_RECORD = Buffer.from('PK\x01\x02', 'latin1');
const END_RECORD_SIZE = 22;
/** The longest comment, and as much again for padding. */
const TAIL = 2 ** 17;

/** The zip within a file, which may have a program before it and padding after it. yauzl takes neither. */
export class ZipBytes extends yauzl.RandomAccessReader {
  readonly range: Range;
  readonly #descriptor: number;

  constructor(path: string) {
    super();
    this.#descriptor = openSync(path, 'r');
    try {
      this.range = { path, ...this.#bounds() };
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  override _readStreamForRange(from: number, to: number): Readable {
    const { path, start } = this.range;
    return createReadStream(path, { start: start + from, end: start + to - 1 });
  }

  override read(into: Buffer, at: number, length: number, from: number, done: (error: Error | null) => void): void {
    read(this.#descriptor, into, at, length, this.range.start + from, done);
  }

  [Symbol.dispose](): void {
    closeSync(this.#descriptor);
  }

  #bounds(): { start: number; end: number } {
    const { size } = fstatSync(this.#descriptor);
    const tailStart = Math.max(0, size - TAIL);
    const tail = this.#bytes(tailStart, size - tailStart);
    const at = tail.lastIndexOf(END_RECORD, -END_RECORD_SIZE);
    if (at < 0) {
      if (this.#bytes(0, 4).toString('hex') === '504b0708') throw new UnreadForm('is one part of a split zip');
      return { start: 0, end: size };
    }
    const disk = tail.readUInt16LE(at + 4);
    if (disk !== 0 && disk !== 0xffff) throw new UnreadForm('is one part of a split zip');
    const directory = tailStart + at - tail.readUInt32LE(at + 12);
    const shift = directory - tail.readUInt32LE(at + 16);
    // In Zip64 other records lie between the directory and this one.
    const isShifted = shift > 0 && this.#bytes(directory, 4).equals(DIRECTORY_RECORD);
    // A zip that was cut short may end with another that it holds.
    if (isShifted && this.#bytes(0, 4).toString('hex') === '504b0304') throw new Error('it ends too early');
    const end = Math.min(size, tailStart + at + END_RECORD_SIZE + tail.readUInt16LE(at + 20));
    return { start: isShifted ? shift : 0, end };
  }

  #bytes(position: number, length: number): Buffer {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(this.#descriptor, bytes, 0, length, position));
  }
}
