import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import type { Limits } from '../../base/limits.js';
import { withLock } from '../../base/lock.js';
import { Scratch } from '../../base/scratch-folders.js';
import type { Image } from '../image-files.js';
import { objectIn } from './json.js';

/** Goes up when another part of an image is kept, so that older copies are passed over. */
const LAYOUT = 1;
const RECORD = 'image.json';
/** A cache may lie in the scanned folder, as in CI. By this standard mark a scan takes nothing in it for the project's. */
const CACHE_TAG = 'Signature: 8a477f597d28d172789f06886806bc55\n';

/**
 * The wanted files of pulled images, by digest. A copy appears by one rename and never changes. `--refresh` puts one
 * with the next number beside it, since another run may be reading the last.
 */
export class ImageCache {
  readonly #folder: string;

  /** @param notBefore The time before which a copy counts as missing. */
  constructor(
    cache: string,
    private readonly limits: Limits,
    private readonly notBefore: number,
  ) {
    this.#folder = join(cache, 'images');
  }

  find(digest: string): Image | undefined {
    const folder = join(this.#homeOf(digest), `${this.#numbersOf(digest)[0] ?? 1}`);
    const [root, path] = [join(folder, 'root'), join(folder, RECORD)];
    const record = existsSync(root) && existsSync(path) ? objectIn(readFileSync(path, 'utf8')) : undefined;
    if (!record || Number(record.pulled) < this.notBefore) return undefined;
    return { root: realpathSync(root), environment: record.environment as Image['environment'] };
  }

  /** `make` gets an empty folder for its `root`, and one for its work. A run that had to wait takes the other's copy. */
  async findOrAdd(digest: string, make: (folder: string, work: string) => Promise<Image>): Promise<Image> {
    const home = this.#homeOf(digest);
    // An image may be private, and its variables may hold secrets.
    mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    return withLock(`${home}.lock`, async () => {
      const found = this.find(digest);
      if (found) return found;
      using scratch = new Scratch();
      const work = await scratch.folder(this.#folder);
      const folder = join(work, 'copy');
      mkdirSync(folder);
      const { environment } = await make(folder, work);
      writeFileSync(join(folder, RECORD), JSON.stringify({ pulled: Date.now(), environment }));
      writeFileSync(join(folder, 'CACHEDIR.TAG'), CACHE_TAG);
      const [last = 0, ...older] = this.#numbersOf(digest);
      const place = join(home, `${last + 1}`);
      mkdirSync(home, { recursive: true });
      renameSync(folder, place);
      for (const number of older) rmSync(join(home, `${number}`), { recursive: true, force: true });
      return { root: realpathSync(join(place, 'root')), environment };
    });
  }

  /** A file over the limit is kept without its content, so a copy is good only for its own limit. */
  #homeOf(digest: string): string {
    return join(this.#folder, [digest.replace(':', '-'), LAYOUT, this.limits.fileSize].join('-'));
  }

  /** The newest first. */
  #numbersOf(digest: string): number[] {
    const home = this.#homeOf(digest);
    return (existsSync(home) ? readdirSync(home) : [])
      .map(Number)
      .filter(Number.isInteger)
      .sort((a, b) => b - a);
  }
}
