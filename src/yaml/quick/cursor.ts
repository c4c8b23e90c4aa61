/** Thrown at whatever the quick parser leaves to the full one. It is made once, as a stack trace costs more than a parse. */
export const UNUSUAL = new Error('This YAML needs the full parser.');

export const SPACE = 0x20;
export const TAB = 0x09;
export const BREAK = 0x0a;
export const HASH = 0x23;
export const COLON = 0x3a;

const DOCUMENT_MARK = /(?:---|\.\.\.)(?![^ \n])/y;

/** A place in YAML text that has only `\n` line ends. */
export class Cursor {
  at = 0;
  line = 1;
  lineStart = 0;
  /** After `nextLine`: the column of the content, or -1 at the end of the text. */
  indent = 0;
  /** After `nextLine`: whether it passed a comment. */
  passedComment = false;

  constructor(readonly text: string) {}

  /** The character at an offset. The text ends as a line does, which keeps every read within the string. */
  code(offset = this.at): number {
    return offset < this.text.length ? this.text.charCodeAt(offset) : BREAK;
  }

  isBlank(offset: number): boolean {
    const code = this.code(offset);
    return code === SPACE || code === BREAK;
  }

  /** Gives the character after the spaces. */
  skipSpaces(): number {
    const { text } = this;
    let { at } = this;
    while (at < text.length && text.charCodeAt(at) === SPACE) at++;
    this.at = at;
    return at < text.length ? text.charCodeAt(at) : BREAK;
  }

  endOfLine(from: number): number {
    const end = this.text.indexOf('\n', from);
    return end < 0 ? this.text.length : end;
  }

  startLine(offset: number): void {
    this.at = this.lineStart = offset;
    this.line++;
  }

  /** Passes spaces, comments and line breaks. */
  skipToContent(): void {
    this.passedComment = false;
    for (;;) {
      const code = this.skipSpaces();
      if (code === HASH) {
        if (this.at > this.lineStart && this.code(this.at - 1) !== SPACE) throw UNUSUAL;
        this.passedComment = true;
        this.at = this.endOfLine(this.at);
      } else if (code !== BREAK) break;
      if (this.at >= this.text.length) break;
      this.startLine(this.at + 1);
    }
    this.indent = this.at >= this.text.length ? -1 : this.at - this.lineStart;
  }

  /** Moves to the next content, which must be on a later line. A `...` may end the text. */
  nextLine(): void {
    const { line } = this;
    this.skipToContent();
    if (this.indent >= 0 && this.line === line) throw UNUSUAL;
    if (!this.isAtDocumentMark()) return;
    if (this.text[this.at] === '-') throw UNUSUAL;
    this.at += 3;
    this.skipToContent();
    if (this.indent >= 0) throw UNUSUAL;
  }

  isAtDocumentMark(): boolean {
    return this.indent === 0 && this.match(DOCUMENT_MARK, this.at) >= 0;
  }

  /** Where a sticky pattern ends when it starts at an offset, or -1. */
  match(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : -1;
  }
}
