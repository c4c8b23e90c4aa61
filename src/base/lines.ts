/** A text by its lines. It keeps only where each starts, since most of them are never asked for. */
export class Lines {
  readonly #starts = [0];

  constructor(private readonly text: string) {
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) this.#starts.push(end + 1);
  }

  /** The first is 1. One that the text lacks is empty. */
  at(line: number): string {
    const [start, next = this.text.length + 1] = [this.#starts[line - 1], this.#starts[line]];
    return start === undefined ? '' : this.text.slice(start, next - 1);
  }

  get count(): number {
    return this.#starts.length;
  }
}

/** The line that holds a position in a text. The first is 1. */
export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;
