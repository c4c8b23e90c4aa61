/** One command of a script. */
export interface Command {
  /** From the program on, without quotes. A substitution stands as `SUBSTITUTED`. */
  readonly words: readonly string[];
  /** The command that is piped into it. */
  readonly source: Command | undefined;
  /** By a word's index: the commands of the `$(…)`, backticks or `<(…)` that the word starts with. */
  readonly substituted: ReadonlyMap<number, { readonly isFile: boolean; readonly commands: readonly Command[] }>;
}

const SUBSTITUTED = '\0';
const PIECE =
  /\{\{[^]*?(?:\}\}|$)|\{%[^]*?(?:%\}|$)|\\[^]|<<<|<<-? *["']?\w+["']?|\d?>&\d|[$<]\(|\|\||&&|\|&|\d?>>?|[\w./=:-]+|[^]/y;
const BREAK = /^(\|\||&&|[\n;&()])$/;
/** Words before the program. */
const LEAD = /^(if|then|else|elif|do|while|until|!|\{|\w+=[^]*)$/;
const WRAPPER = /(^|\/)(sudo|doas|env|exec|time|nohup|nice|timeout)$/;
const WRAPPER_OPTION = /^-|^\d+\w?$/;
const DEEPEST = 8;

/** The commands of a script in the order written, without those inside substitutions. */
export function commandsOf(script: string): Command[] {
  return new Reader(script).until(undefined, 0);
}

class Reader {
  #at = 0;

  constructor(private readonly script: string) {}

  until(closer: string | undefined, depth: number): Command[] {
    const commands: Command[] = [];
    let words: string[] = [];
    let substituted = new Map<number, { isFile: boolean; commands: Command[] }>();
    let source: Command | undefined;
    let word: string | undefined;
    let [quote, endOfDocument] = ['', ''];
    const endWord = (): void => {
      if (word !== undefined) words.push(word);
      word = undefined;
    };
    const endCommand = (isPiped: boolean): void => {
      endWord();
      // A pipe may end its line.
      if (words.length === 0) return;
      const start = programIndex(words);
      const shifted = new Map([...substituted].map(([index, each]) => [index - start, each]));
      commands.push({ words: words.slice(start), source, substituted: shifted });
      source = isPiped ? commands.at(-1) : undefined;
      [words, substituted] = [[], new Map<number, { isFile: boolean; commands: Command[] }>()];
    };

    for (let piece = this.#next(); piece !== undefined && (quote || piece !== closer); piece = this.#next()) {
      const opens = quote !== "'" && (piece === '$(' || piece === '`' || (piece === '<(' && !quote));
      if (opens && depth < DEEPEST) {
        const inner = this.until(piece === '`' ? piece : ')', depth + 1);
        if (!word) substituted.set(words.length, { isFile: piece === '<(', commands: inner });
        word = (word ?? '') + SUBSTITUTED;
      } else if (piece === quote) quote = '';
      else if (quote) word += quote === '"' ? piece.replace(/^\\(["$`])$/, '$1') : piece;
      else if (piece === '"' || piece === "'") [quote, word] = [piece, word ?? ''];
      else if (piece === '#' && word === undefined) this.#skip(/.*/y);
      else if (piece === '|' || piece === '|&') endCommand(true);
      else if (BREAK.test(piece)) {
        endCommand(false);
        if (piece !== '\n' || !endOfDocument) continue;
        this.#skip(new RegExp(`^[ \\t]*${endOfDocument}[ \\t]*$`, 'gm'));
        endOfDocument = '';
      } else if (/^(\d?>>?|<|<<<)$/.test(piece)) {
        endWord();
        words.push(piece);
      } else if (/^(\s|\\\n|\{%|<<|\d?>&)/.test(piece)) {
        endWord();
        if (piece.startsWith('<<')) endOfDocument = /\w+/.exec(piece)?.[0] ?? '';
      } else word = (word ?? '') + piece;
    }
    endCommand(false);
    return commands;
  }

  #next(): string | undefined {
    PIECE.lastIndex = this.#at;
    const piece = PIECE.exec(this.script)?.[0];
    this.#at += piece?.length ?? 0;
    return piece;
  }

  #skip(pattern: RegExp): void {
    pattern.lastIndex = this.#at;
    this.#at = pattern.test(this.script) ? pattern.lastIndex : this.script.length;
  }
}

function programIndex(words: readonly string[]): number {
  let [index, isWrapped] = [0, false];
  for (; index < words.length; index++) {
    const word = words[index] as string;
    if (WRAPPER.test(word)) isWrapped = true;
    else if (isWrapped && /^-\w*[ug]$/.test(word)) index++;
    else if (!LEAD.test(word) && !(isWrapped && WRAPPER_OPTION.test(word))) break;
  }
  return index;
}
