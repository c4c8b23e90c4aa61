import { fstatSync, writeSync } from 'node:fs';
import { causeOf } from '../../base/errors.js';

/**
 * Standard output or error. Node's stream for it takes a tenth of a small scan to load, and does not notice when a
 * file's disk fills up. So it is used only for a terminal, and for a pipe that would not wait.
 */
class OutputStream {
  #stream: NodeJS.WriteStream | undefined;
  #isTerminal: boolean | undefined;
  #isClosed = false;

  constructor(private readonly descriptor: 1 | 2) {}

  get isTerminal(): boolean {
    return (this.#isTerminal ??= fstatSync(this.descriptor).isCharacterDevice() && this.#open().isTTY === true);
  }

  get hasColor(): boolean {
    return this.isTerminal && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  }

  readonly write = (text: string): void => {
    if (this.#isClosed) return;
    if (this.isTerminal) return void this.#open().write(text);
    let bytes = Buffer.from(text);
    try {
      while (bytes.length > 0 && !this.#stream?.writableLength)
        bytes = bytes.subarray(writeSync(this.descriptor, bytes));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return this.#giveUp(error as Error);
    }
    if (bytes.length > 0) this.#open().write(bytes);
  };

  #open(): NodeJS.WriteStream {
    return (this.#stream ??= (this.descriptor === 1 ? process.stdout : process.stderr).on('error', (error: Error) =>
      this.#giveUp(error),
    ));
  }

  /** A reader such as `head` closes the pipe when it has seen enough, which must not change the exit code. */
  #giveUp(error: NodeJS.ErrnoException): void {
    this.#isClosed = true;
    if (error.code === 'EPIPE') return;
    if (this !== stderr) stderr.write(`error: Can't write the output: ${causeOf(error)}.\n`);
    process.exit(2);
  }
}

export const stdout = new OutputStream(1);
export const stderr = new OutputStream(2);
