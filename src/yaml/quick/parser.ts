import { cachedByText } from '../../base/maps.js';
import { plainScalar } from '../scalars.js';
import { Mapping, Sequence, type Value } from '../values.js';
import { BREAK, COLON, Cursor, HASH, UNUSUAL } from './cursor.js';
import { block, folded, plainLine, quoted } from './text.js';

const DASH = 0x2d;
const COMMA = 0x2c;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_MAPPING = 0x7b;
const CLOSE_MAPPING = 0x7d;
const isQuote = (code: number): boolean => code === 0x22 || code === 0x27;
const isBlockMark = (code: number): boolean => code === 0x7c || code === 0x3e;
const isBracket = (code: number): boolean => code === OPEN_LIST || code === OPEN_MAPPING;

/** Control characters, and the line breaks and marks of Unicode. */
const ODD_CHARACTER = /[^\t\n\x20-\x7e\xa0-\u2027\u202a-\ufefe\uff00-\ufffd]/;

/**
 * Reads the YAML that most files are made of straight into values, exactly as the full parser would. Gives undefined
 * for all else (anchors, tags, tabs between tokens, repeated keys and every fault), so it never has to explain anything.
 */
export function parseQuickly(text: string, maxDepth: number): Value | undefined {
  if (ODD_CHARACTER.test(text)) return undefined;
  try {
    return new QuickParser(text, maxDepth).document();
  } catch (error) {
    if (error === UNUSUAL || error instanceof RangeError) return undefined;
    throw error;
  }
}

class QuickParser extends Cursor {
  /** The last line with content that was read. */
  #endLine = 1;
  /** Those of the open collections. An array that is pushed to keeps room for 16 more, and a slice of these none. */
  readonly #lines: number[] = [];
  readonly #items: Value[] = [];

  constructor(
    text: string,
    private readonly maxDepth: number,
  ) {
    super(text);
  }

  document(): Value {
    this.skipToContent();
    if (this.text.startsWith('---', this.at) || this.isAtDocumentMark()) {
      if (this.code() !== DASH || !this.isAtDocumentMark()) throw UNUSUAL;
      this.at += 3;
      this.nextLine();
    }
    const value = this.indent < 0 ? null : this.#node(-1, 0, true);
    if (this.indent >= 0 || typeof value !== 'object') throw UNUSUAL;
    return value;
  }

  /** Reads a node in a block, and moves on to the next line with content. */
  #node(outerIndent: number, depth: number, mayBeBlock: boolean): Value {
    const { line } = this;
    const column = this.at - this.lineStart;
    const code = this.code();
    if (mayBeBlock && this.#isAtItem()) return this.#sequence(column, depth + 1);
    let value: Value;
    if (isBlockMark(code)) {
      ({ text: value, endLine: this.#endLine } = block(this, outerIndent));
    } else if (isBracket(code)) {
      value = this.#flow(depth + 1);
    } else {
      const isPlain = !isQuote(code);
      const text = isPlain ? plainLine(this, true) : quoted(this);
      if (mayBeBlock && this.#passesColon(line)) return this.#mapping(column, depth + 1, keyOf(text, isPlain));
      this.#endLine = this.line;
      if (isPlain) return this.#restOfPlain(text, outerIndent);
      value = text;
    }
    this.nextLine();
    return value;
  }

  #restOfPlain(first: string, outerIndent: number): Value {
    let text = first;
    for (this.nextLine(); this.indent > outerIndent; this.nextLine()) {
      if (this.passedComment || this.code() === COLON) throw UNUSUAL;
      text += folded(this.line - this.#endLine) + plainLine(this, false);
      this.#endLine = this.line;
    }
    return plainScalar(text);
  }

  #sequence(column: number, depth: number): Sequence {
    this.#limit(depth);
    const firstLine = this.#lines.length;
    const firstItem = this.#items.length;
    do {
      this.at++;
      if (this.#isAtLineEnd()) {
        this.nextLine();
        if (this.indent <= column) throw UNUSUAL;
      }
      // A block scalar starts with its text, on the line after its mark.
      this.#lines.push(isBlockMark(this.code()) ? this.line + 1 : this.line);
      this.#items.push(this.#node(column, depth, true));
    } while (this.indent === column && this.#isAtItem());
    return new Sequence(this.#items.splice(firstItem), this.#lines.splice(firstLine));
  }

  /** Starts after the colon of the first key. */
  #mapping(column: number, depth: number, firstKey: string): Mapping {
    this.#limit(depth);
    const first = this.#items.length;
    const startLine = this.line;
    for (let key = firstKey; ; key = this.#key(false)) {
      const line = (this.#endLine = this.line);
      this.#items.push(key, this.#value(column, depth), line);
      if (this.indent < column) break;
      if (this.indent > column) throw UNUSUAL;
    }
    return this.#finished(first, startLine);
  }

  #value(column: number, depth: number): Value {
    if (!this.#isAtLineEnd()) return this.#node(column, depth, false);
    this.nextLine();
    if (this.indent > column) return this.#node(column, depth, true);
    return this.indent === column && this.#isAtItem() ? this.#sequence(column, depth + 1) : null;
  }

  #flow(depth: number): Value {
    this.#limit(depth);
    const isList = this.code() === OPEN_LIST;
    const close = isList ? CLOSE_LIST : CLOSE_MAPPING;
    const firstLine = this.#lines.length;
    const first = this.#items.length;
    const startLine = this.line;
    this.at++;
    while (this.#nextInFlow() !== close) {
      const { line } = this;
      if (isList) {
        this.#items.push(this.#flowValue(depth));
        this.#lines.push(line);
      } else this.#items.push(this.#key(true), this.#flowValue(depth), line);
      const code = this.#nextInFlow();
      if (code === COMMA) this.at++;
      else if (code !== close) throw UNUSUAL;
    }
    this.at++;
    this.#endLine = this.line;
    return isList
      ? new Sequence(this.#items.splice(first), this.#lines.splice(firstLine))
      : this.#finished(first, startLine);
  }

  /** Takes the mapping whose cells start at `first`. */
  #finished(first: number, line: number): Mapping {
    const mapping = new Mapping(this.#items.splice(first));
    if (mapping.repeatsKey) throw UNUSUAL;
    mapping.line = line;
    mapping.endLine = this.#endLine;
    return mapping;
  }

  #flowValue(depth: number): Value {
    const code = this.#nextInFlow();
    if (isBracket(code)) return this.#flow(depth + 1);
    return isQuote(code) ? quoted(this) : plainScalar(plainLine(this, true, true));
  }

  #nextInFlow(): number {
    this.skipToContent();
    if (this.indent < 0 || this.isAtDocumentMark()) throw UNUSUAL;
    return this.code();
  }

  #key(inFlow: boolean): string {
    const { line } = this;
    const isPlain = !isQuote(this.code());
    const text = isPlain ? plainLine(this, true, inFlow) : quoted(this);
    if (!this.#passesColon(line, inFlow)) throw UNUSUAL;
    return keyOf(text, isPlain);
  }

  /** Passes the colon that makes a key of a scalar, if the scalar kept to its line. JSON needs no space after it. */
  #passesColon(line: number, inFlow = false): boolean {
    if (this.skipSpaces() !== COLON || this.line !== line || !(inFlow || this.isBlank(this.at + 1))) return false;
    this.at++;
    return true;
  }

  #isAtItem(): boolean {
    return this.code() === DASH && this.isBlank(this.at + 1);
  }

  #isAtLineEnd(): boolean {
    const code = this.skipSpaces();
    return code === BREAK || code === HASH;
  }

  #limit(depth: number): void {
    if (depth >= this.maxDepth) throw UNUSUAL;
  }
}

/** One string for each key saves memory, and a lookup then finds it without comparing letters. */
const plainKey = cachedByText((text) => String(plainScalar(text)));

function keyOf(text: string, isPlain: boolean): string {
  if (text === '<<') throw UNUSUAL;
  return isPlain ? plainKey(text) : text;
}
