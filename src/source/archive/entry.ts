import { PlaygraphError } from '../../base/errors.js';
import { limitName, type Limits } from '../../base/limits.js';

export interface Entry {
  /** The name as the archive gives it. It may lead anywhere. */
  readonly name: string;
  readonly type: 'file' | 'folder' | 'symlink' | 'hardlink' | 'special';
  readonly size: number;
  readonly target: string;
}

export interface Sink {
  write(chunk: Uint8Array): void;
  end(): void;
}

/** Takes an entry, and gives a sink if it wants the content. */
export type Visitor = (entry: Entry) => Sink | undefined;

/** Counts what an archive declares, so that it is refused before the bytes are unpacked. */
export class Budget {
  #entries = 0;
  #bytes = 0;

  constructor(
    private readonly shown: string,
    private readonly limits: Limits,
  ) {}

  spend(size: number): void {
    this.checkEntries(++this.#entries);
    this.checkSize((this.#bytes += size));
  }

  checkEntries(entries: number): void {
    if (entries <= this.limits.archiveEntries) return;
    throw new PlaygraphError(`${this.shown} has more entries than ${limitName('archiveEntries', this.limits)}.`);
  }

  checkSize(bytes: number): void {
    if (bytes <= this.limits.archiveSize) return;
    throw new PlaygraphError(`${this.shown} unpacks to more bytes than ${limitName('archiveSize', this.limits)}.`);
  }
}
