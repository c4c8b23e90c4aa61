import { remember } from '../../base/maps.js';
import { valuesOf } from '../../jinja/evaluate.js';
import { isTemplate, patternOf } from '../../jinja/template.js';
import { asList, type Mapping, type Value } from '../../yaml/values.js';
import type { KnownValues } from '../flow/known-values.js';
import type { CallStack, WalkContext } from '../walk-context.js';
import { eitherOf, isCertain, UNNAMED, type TagFilter, type TagMask } from './tag-filter.js';
import { tagsIn } from './written-tags.js';

/** What each templated tag comes to with the variables of one place. Equal tables are one object. */
export interface TagTable {
  readonly id: number;
  readonly meanings: ReadonlyMap<string, Meaning>;
}

interface Meaning {
  readonly mask: TagMask;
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
  maskOf(data: Mapping, table: TagTable | undefined): TagMask {
    let mask = 0;
    for (const tag of tagsIn(data)) {
      if (typeof tag !== 'string') mask |= UNNAMED;
      else if (isTemplate(tag)) mask |= table ? this.#maskOfTemplate(tag, data, table) : UNNAMED;
      else {
        this.met.add(tag);
        mask |= this.filter.maskOf(tag);
      }
    }
    return mask;
  }

  #maskOfTemplate(template: string, data: Mapping, { meanings }: TagTable): TagMask {
    const { mask, tags } = meanings.get(template) ?? this.#meaningOf(template, () => undefined);
    if (!tags) this.unknown.add(template);
    if (!isCertain(mask)) remember(this.doubtful, template, () => new Set<Mapping>()).add(data);
    for (const tag of tags ?? []) this.met.add(tag);
    return mask;
  }

  #meaningOf(template: string, lookup: Parameters<typeof valuesOf>[1]): Meaning {
    const choices = valuesOf(template, lookup)?.map((value) =>
      asList(value).map((item) => {
        const [only, ...others] = valuesOf(item, lookup) ?? [];
        return others.length === 0 ? only : undefined;
      }),
    );
    if (!choices || choices.flat().includes(undefined))
      return { mask: this.filter.maskOfPattern(patternOf(template)), tags: undefined };
    const maskOf = (tag: Value | undefined): TagMask => (typeof tag === 'string' ? this.filter.maskOf(tag) : UNNAMED);
    return {
      mask: eitherOf(choices.map((tags) => tags.reduce<TagMask>((all, tag) => all | maskOf(tag), 0))),
      tags: choices.flat().filter((tag) => typeof tag === 'string'),
    };
  }
}
