import { unique } from '../../base/maps.js';
import { HOLE, matches, type Pattern } from '../../base/wildcards.js';

/** Ansible's `--tags` and `--skip-tags`. */
export interface TagRequest {
  readonly run: readonly string[];
  readonly skip: readonly string[];
}

/**
 * A set of tags as a bit mask of what matters to `--tags` and `--skip-tags`. The low bits are certain, and the high
 * ones are what a templated tag may add. Inherited tags join by `|`, and many call paths share a few masks.
 */
export type TagMask = number;

const [ANY, TAGGED, ALWAYS, NEVER, WANTED, SKIPPED] = [1, 2, 4, 8, 16, 32];
const WIDTH = 6;
const CERTAIN = (1 << WIDTH) - 1;

export const SPECIAL_TAGS: readonly string[] = ['all', 'tagged', 'untagged', 'always', 'never'];

/** The mask of a tag that no flag can name, such as a number. */
export const UNNAMED: TagMask = ANY | TAGGED;

export function splitTags(lists: readonly string[]): string[] {
  return unique(lists.flatMap((list) => list.split(',').map((tag) => tag.trim()))).filter(Boolean);
}

/** The mask of whichever of several sets of tags it is. */
export function eitherOf(choices: readonly TagMask[]): TagMask {
  const certain = choices.reduce((a, b) => a & b, CERTAIN);
  const possible = choices.reduce((a, b) => a | b | (b >> WIDTH), 0) & CERTAIN;
  return certain | ((possible & ~certain) << WIDTH);
}

export function isCertain(mask: TagMask): boolean {
  return mask <= CERTAIN;
}

export class TagFilter {
  readonly #run: ReadonlySet<string>;
  readonly #skip: ReadonlySet<string>;

  constructor({ run, skip }: TagRequest) {
    this.#run = new Set(run.length > 0 ? run : ['all']);
    this.#skip = new Set(skip);
  }

  maskOf(tag: string): TagMask {
    return (
      ANY |
      (tag === 'untagged' ? 0 : TAGGED) |
      (tag === 'always' ? ALWAYS : 0) |
      (tag === 'never' ? NEVER : 0) |
      (this.#run.has(tag) ? WANTED : 0) |
      (this.#skip.has(tag) ? SKIPPED : 0)
    );
  }

  /** A template that is nothing but an expression may also give an empty list. */
  maskOfPattern(pattern: Pattern): TagMask {
    const fitting = ['always', 'never', ...this.#run, ...this.#skip].filter((tag) => matches(pattern, tag));
    return eitherOf([UNNAMED, ...(pattern === HOLE ? [0] : []), ...fitting.map((tag) => this.maskOf(tag))]);
  }

  /** `isAlwaysWanted` is for the old `include`, which only `--skip-tags` can leave out. */
  selects(mask: TagMask, isAlwaysWanted = false): boolean | 'templated' {
    const [certain, possible] = [mask & CERTAIN, mask >> WIDTH];
    const outcome = (added: TagMask): boolean => {
      const all = certain | added;
      return (isAlwaysWanted || this.#wants(all)) && !this.#skips(all);
    };
    const least = outcome(0);
    for (let added = possible; added > 0; added = (added - 1) & possible)
      if (outcome(added | UNNAMED) !== least) return 'templated';
    return least;
  }

  // These two mirror ansible-core's `Taggable.evaluate_tags`, where a task without tags has the tag `untagged`.
  #wants(mask: TagMask): boolean {
    const has = mask || this.maskOf('untagged');
    if (has & (ALWAYS | WANTED)) return true;
    return !(has & NEVER) && (this.#run.has('all') || (this.#run.has('tagged') && (has & TAGGED) !== 0));
  }

  #skips(mask: TagMask): boolean {
    const has = mask || this.maskOf('untagged');
    if (this.#skip.has('all')) return !(has & ALWAYS) || this.#skip.has('always');
    return (has & SKIPPED) !== 0 || (this.#skip.has('tagged') && (has & TAGGED) !== 0);
  }
}
