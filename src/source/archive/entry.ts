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

/** The bytes of a file from `start` to just before `end`. */
export interface Range {
  readonly path: string;
  readonly start: number;
  readonly end: number;
}

/** The archive may be sound, but is of a form that we do not read. The message follows its name, as in "is encrypted". */
export class UnreadForm extends Error {}

/** What follows a compressed stream does not start another one. A tool that writes to a pipe pads with zeros. */
export class TrailingBytes extends Error {}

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
