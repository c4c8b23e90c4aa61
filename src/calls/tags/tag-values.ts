import { remember } from '../../base/maps.js';
import { valuesOf } from '../../jinja/evaluate.js';
import { isTemplate, patternOf } from '../../jinja/template.js';
import { asList, type Mapping, type Value } from '../../yaml/values.js';
import type { KnownValues } from '../flow/known-values.js';
import type { CallStack, WalkContext } from '../walk-context.js';
import { eitherOf, isCertain, UNNAMED, type TagFilter, type Traits } from './tag-filter.js';
import { tagsIn } from './written-tags.js';

/** What each templated tag comes to with the variables of one place. Equal tables are one object. */
export interface TagTable {
  readonly id: number;
  readonly meanings: ReadonlyMap<string, Meaning>;
}

interface Meaning {
  readonly traits: Traits;
  /** Undefined when they are not known. */
  readonly tags: readonly string[] | undefined;
}

/** Reads tags for a filter, and keeps note of those that it has met. */
export class TagValues {
  readonly met = new Set<string>();
  /** The templates whose value was not known. */
  readonly unknown = new Set<string>();
  /** The templates that could mean different things to the filter, and what they are written on. */
  readonly doubtful = new Map<string, Set<Mapping>>();
  readonly #tables = new Map<string, TagTable>();
  readonly #byScope = new Map<CallStack | undefined, TagTable>();

  constructor(
    private readonly filter: TagFilter,
    private readonly templates: readonly string[],
    private readonly known: KnownValues,
  ) {}

  tableAt(context: WalkContext): TagTable {
    return remember(this.#byScope, this.templates.length > 0 ? context.stack?.scope : undefined, () => {
      const values = new Map<string, readonly Value[] | undefined>();
      const lookup = this.known.lookup(context, 'play', this.templates);
      const once = (name: string): readonly Value[] | undefined =>
        values.has(name) ? values.get(name) : values.set(name, lookup(name)).get(name);
      const meanings = this.templates.map((template) => [template, this.#meaningOf(template, once)] as const);
      const key = JSON.stringify(meanings.map(([, meaning]) => meaning));
      return remember(this.#tables, key, () => ({ id: this.#tables.size, meanings: new Map(meanings) }));
    });
  }

  /** Without a table, a template stays the text that it is. */
  traitsOf(data: Mapping, table: TagTable | undefined): Traits {
    let traits = 0;
    for (const tag of tagsIn(data)) {
      if (typeof tag !== 'string') traits |= UNNAMED;
      else if (isTemplate(tag)) traits |= table ? this.#traitsOfTemplate(tag, data, table) : UNNAMED;
      else {
        this.met.add(tag);
        traits |= this.filter.traitsOf(tag);
      }
    }
    return traits;
  }

  #traitsOfTemplate(template: string, data: Mapping, { meanings }: TagTable): Traits {
    const { traits, tags } = meanings.get(template) ?? this.#meaningOf(template, () => undefined);
    if (!tags) this.unknown.add(template);
    if (!isCertain(traits)) remember(this.doubtful, template, () => new Set<Mapping>()).add(data);
    for (const tag of tags ?? []) this.met.add(tag);
    return traits;
  }

  #meaningOf(template: string, lookup: Parameters<typeof valuesOf>[1]): Meaning {
    const choices = valuesOf(template, lookup)?.map((value) =>
      asList(value).map((item) => {
        const [only, ...others] = valuesOf(item, lookup) ?? [];
        return others.length === 0 ? only : undefined;
      }),
    );
    if (!choices || choices.flat().includes(undefined))
      return { traits: this.filter.traitsOfPattern(patternOf(template)), tags: undefined };
    const traitsOf = (tag: Value | undefined): Traits =>
      typeof tag === 'string' ? this.filter.traitsOf(tag) : UNNAMED;
    return {
      traits: eitherOf(choices.map((tags) => tags.reduce<Traits>((all, tag) => all | traitsOf(tag), 0))),
      tags: choices.flat().filter((tag) => typeof tag === 'string'),
    };
  }
}
