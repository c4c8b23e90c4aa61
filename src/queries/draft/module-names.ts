import { memoized } from '../../base/maps.js';
import type { Collection } from '../../catalog/collection.js';
import { nounInSummary, nounOf, squashed, subjectOf, typeOf, type Subject, type Thing } from './subject.js';

/** Which modules of a collection are kin. Names alone say so, so that no other module has to be read. */
export class ModuleNames {
  readonly #prefix: string;
  readonly #nouns: ReadonlySet<string>;
  readonly #subjects: readonly (Subject & { readonly fqcn: string; readonly plain: string })[];

  static readonly of = memoized((collection: Collection) => new ModuleNames(collection));

  private constructor(private readonly collection: Collection) {
    const names = collection.pluginNames('modules').toSorted();
    this.#prefix = sharedPrefix(names);
    this.#nouns = new Set(names.map(nounOf));
    this.#subjects = names.map((name) => {
      const subject = this.subjectOf(name, '');
      return { ...subject, fqcn: `${collection.name}.${name}`, plain: plainNoun(subject) };
    });
  }

  subjectOf(name: string, summary: string): Subject {
    const rest = name.slice(this.#prefix.length);
    const bare = name.startsWith(this.#prefix) && !/^(info|facts)$/.test(rest) ? rest : name;
    const noun = nounOf(name);
    // Of all that is called a domain, only that of DNS has records.
    const about = this.#nouns.has(`${noun}_record`) && /domain$/.test(noun) ? `${summary}, DNS` : summary;
    const subject = subjectOf(bare, this.collection.name, about);
    if (!this.#isProduct(noun)) return subject;
    const meant = subjectOf(nounInSummary(summary, noun), this.collection.name, summary);
    return meant.type && !meant.whole ? { ...meant, onlyReads: subject.onlyReads } : subject;
  }

  /** The modules that bear the product's name, so that only their summaries say what they work on. */
  get mainModules(): string[] {
    return this.#subjects.filter(({ noun }) => this.#isProduct(noun)).map(({ fqcn }) => fqcn);
  }

  #isProduct(noun: string): boolean {
    return [...this.collection.name.split('.'), this.#prefix].map(nounOf).includes(noun) && !typeOf(noun, '');
  }

  /** The modules whose names start with the same word, which mostly call one API. */
  relativesOf({ noun }: Thing): string[] {
    const [first] = noun.split('_');
    return this.#subjects.filter((each) => each.noun.split('_')[0] === first).map(({ fqcn }) => fqcn);
  }

  /** The one word that all of these modules have for a thing. */
  labelOf(thing: Thing): string {
    const plain = plainNoun(thing);
    const same = this.#subjects.find((each) => squashed(each.plain) === squashed(plain));
    const ofType = this.#subjects.filter(({ type, whole }) => type !== undefined && type === thing.type && !whole);
    const [only, other] = new Set(ofType.map((each) => each.plain));
    return same?.plain ?? (only !== undefined && other === undefined ? only : plain);
  }

  /** A module with those whose names differ from its own only as `_info` does. */
  namesakesOf(name: string): string[] {
    const { noun } = this.subjectOf(name, '');
    return this.#subjects.filter((each) => each.noun === noun).map(({ fqcn }) => fqcn);
  }

  /** The modules that are named for a thing. */
  ownersOf(label: string): string[] {
    return this.#subjects.filter(({ plain }) => squashed(plain) === squashed(label)).map(({ fqcn }) => fqcn);
  }

  /** The modules that are named for a part or a setting of it. */
  partsOf(label: string): string[] {
    return this.#subjects
      .filter(({ noun, whole }) => noun.startsWith(`${label}_`) || (whole && plainNoun(whole) === label))
      .map(({ fqcn }) => fqcn);
  }
}

/** One collection may have several words for a virtual machine, or for a volume. */
export function plainNoun({ noun, type }: Thing): string {
  if (noun === 'kvm' || (type === 'virtual_machine' && /^(guest|instance|server|virtual_?machine)$/.test(noun)))
    return 'vm';
  return /^(vol|block_storage)$/.test(noun) ? 'volume' : noun;
}

/** The words that most of a collection's modules start with. They name the product, not the thing. */
function sharedPrefix(names: readonly string[]): string {
  let prefix = '';
  for (;;) {
    const words = names.flatMap(
      (name) => (name.startsWith(prefix) && /^[^_]+_/.exec(name.slice(prefix.length))?.[0]) || [],
    );
    const middle = words.toSorted()[words.length >> 1] ?? '';
    const isShared = words.filter((word) => word === middle).length > Math.max(2, names.length * 0.6);
    if (!isShared || typeOf(nounOf(middle), '')) return prefix;
    prefix += middle;
  }
}
