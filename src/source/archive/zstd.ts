import { Decompress } from 'fzstd';
import xxhash, { type XXHashAPI } from 'xxhash-wasm';
import { causeOf } from '../../base/errors.js';
import { TrailingBytes, UnreadForm } from './entry.js';

/** fzstd's state within a frame: the size of the window, the dictionary's id, and whether a checksum and no block follow. */
interface Frame {
  readonly e: number;
  readonly d: number;
  readonly c: number;
  readonly l: number;
}

/** fzstd takes the wrong bytes for a match from further back than this, and says nothing. */
const FURTHEST_MATCH = 2 ** 26;
const LARGE_WINDOW = 'has a zstd window of more than 64 MB';
const DICTIONARY = 'needs a zstd dictionary';
const CORRUPT = 'its zstd data is corrupt';

export async function* unzstd(file: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  const decoder = new CheckingDecoder(await xxhash());
  try {
    for await (const chunk of file) {
      decoder.push(chunk);
      yield* decoder.ready.splice(0);
    }
    decoder.push(new Uint8Array(), true);
    yield* decoder.ready;
  } catch (error) {
    if (decoder.frame?.d) throw new UnreadForm(DICTIONARY);
    if (decoder.frame) throw error;
    if (error instanceof RangeError || causeOf(error).startsWith('window size')) throw new UnreadForm(LARGE_WINDOW);
    if (causeOf(error) !== 'invalid zstd data') throw error;
    yield* decoder.ready;
    throw new TrailingBytes(CORRUPT);
  }
}

/** fzstd passes over a frame's checksum, and gives wrong content where it should refuse. */
class CheckingDecoder extends Decompress {
  readonly ready: Uint8Array[] = [];
  #hash: ReturnType<XXHashAPI['create64']> | undefined;
  #length = 0;
  /** The bytes that must come next, after a frame's last block. */
  #checksum = Buffer.alloc(0);

  constructor(private readonly hashes: XXHashAPI) {
    super();
    this.ondata = (block) => this.#take(block);
  }

  get frame(): Frame | undefined {
    const { s } = this as unknown as { s?: number | Frame };
    return typeof s === 'object' ? s : undefined;
  }

  /** fzstd calls this itself with what follows a frame's last block. */
  override push(chunk: Uint8Array, isLast?: boolean): void {
    const length = Math.min(chunk.length, this.#checksum.length);
    if (!this.#checksum.subarray(0, length).equals(chunk.subarray(0, length))) throw new Error(CORRUPT);
    this.#checksum = this.#checksum.subarray(length);
    if (isLast && this.#checksum.length > 0) throw new Error('it ends too early');
    super.push(chunk, isLast);
  }

  #take(block: Uint8Array): void {
    const { frame } = this;
    if (!frame) return;
    if (frame.d) throw new UnreadForm(DICTIONARY);
    if (Math.min(frame.e, (this.#length += block.length)) > FURTHEST_MATCH) throw new UnreadForm(LARGE_WINDOW);
    if (frame.c) (this.#hash ??= this.hashes.create64()).update(block);
    this.ready.push(block);
    if (!frame.l) return;
    if (this.#hash) {
      this.#checksum = Buffer.alloc(4);
      this.#checksum.writeUInt32LE(Number(BigInt.asUintN(32, this.#hash.digest())));
    }
    [this.#hash, this.#length] = [undefined, 0];
  }
}
