import { distance } from 'fastest-levenshtein';

/** Some names, ready to be asked many times which of them a word is a typo of. */
export class Spelling {
  readonly #names: readonly string[];
  /** For each length: the place of each name that has it, followed by its two sets of letters. */
  readonly #byLength: (number[] | undefined)[] = [];

  constructor(names: Iterable<string>) {
    this.#names = [...names];
    this.#names.forEach((name, index) => (this.#byLength[name.length] ??= []).push(index, ...lettersOf(name)));
  }

  /** The name that a word is most likely a typo of, if any is close. Of equally close ones, the first. */
  nearest(word: string): string | undefined {
    let [best, most] = [Infinity, Math.min(3, Math.floor(word.length / 4) + 1)];
    const [odd, met] = lettersOf(word);
    for (let length = word.length - most; length <= word.length + most; length++) {
      const entries = this.#byLength[length] ?? [];
      for (let at = 0; at < entries.length; at += 3) {
        // An edit changes the counts of two letters at most, and each letter that only one of the two has takes one.
        if (bitsIn(odd ^ (entries[at + 1] as number)) > 2 * most) continue;
        const others = entries[at + 2] as number;
        if (bitsIn(met & ~others) > most || bitsIn(others & ~met) > most) continue;
        const index = entries[at] as number;
        const edits = distance(word, this.#names[index] as string);
        if (edits < most || (edits === most && index < best)) [best, most] = [index, edits];
      }
    }
    return this.#names[best];
  }
}

export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  return new Spelling(candidates).nearest(word);
}

/**
 * Whether a word is a name with one slip of the hand. This is stricter than `nearest`, for a word that may well be meant:
 * `ip` and `id`, or `ipv4` and `ipv6`, are two names.
 */
export function isSlipFor(word: string, name: string): boolean {
  if (word.replace(/\d/g, '') === name.replace(/\d/g, '')) return false;
  const edits = distance(word, name);
  const isSwap = edits === 2 && [...word].sort().join('') === [...name].sort().join('');
  return isSwap || (edits === 1 && (word.length !== name.length || word.length > 4));
}

export function didYouMean(word: string, candidates: Iterable<string> | Spelling): string {
  const match = candidates instanceof Spelling ? candidates.nearest(word) : nearest(word, candidates);
  return match === undefined ? '' : ` Did you mean ${match}?`;
}

/**
 * The letters that a word has an odd number of, and those that it has at all, with a bit for each. Some share one, which
 * only lets more names through.
 */
function lettersOf(word: string): [odd: number, met: number] {
  let [odd, met] = [0, 0];
  for (let index = 0; index < word.length; index++) {
    const bit = 1 << (word.charCodeAt(index) % 30);
    odd ^= bit;
    met |= bit;
  }
  return [odd, met];
}

function bitsIn(bits: number): number {
  const pairs = bits - ((bits >> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >> 2) & 0x33333333);
  return Math.imul((fours + (fours >> 4)) & 0x0f0f0f0f, 0x01010101) >> 24;
}

/** The likeliest word, or else all that are known. */
export function suggest(word: string, known: readonly string[]): string {
  return didYouMean(word, known) || ` Use ${known.join(', ')}.`;
}
