import type { Json } from '../../../base/json.js';
import { limitName, type Limits } from '../../../base/limits.js';
import { remember } from '../../../base/maps.js';
import { partlyFilled } from '../../../jinja/fill.js';
import { listOf, mappingOf } from '../../../jinja/filters.js';
import { isTemplate } from '../../../jinja/template.js';
import { dig, Mapping, Sequence, Tagged, toExactJson, type Value } from '../../../yaml/values.js';
import { OMIT, type Scope } from './scope.js';
import { UNFILLED } from '../fields.js';

interface Filled {
  readonly json: Json;
  /** The values in it, counted as for YAML's aliases: what is shared counts each time, and a long text as several. */
  readonly size: number;
  readonly depth: number;
}

const LETTERS_A_VALUE = 32;
/** A template that only passes on a variable or a part of one, such as `{{ item.name }}`. */
const REFERENCE = /^\{\{\s*(\w+(?:\.\w+)*)\s*(?:\|\s*(?:default|d)\([^()]*\)\s*)?\}\}$/;

/** What `set_fact` made of a template that could not be filled in. Like a vault's text, nothing can be made of it. */
class Unsettled extends Tagged {
  constructor(readonly shown: string) {
    super('vault', '');
  }
}

/** A filled value as a variable's, which is not filled in again. */
export function asSettled(json: Json): Value {
  if (Array.isArray(json)) return listOf(json.map(asSettled));
  if (typeof json === 'object' && json)
    return mappingOf(Object.entries(json).map(([key, item]) => [key, asSettled(item)]));
  if (typeof json === 'string' && json.startsWith(UNFILLED)) return new Unsettled(json);
  return isTemplate(json) ? new Tagged('unsafe', json) : json;
}

/**
 * Fills in the templates of the configuration as code. Each template is worked out once and shared, so the size of one
 * that doubles at every step is known without making it. A value that is not known keeps its text behind `UNFILLED`.
 */
export class TemplateFiller {
  readonly #templates = new Map<string, Filled>();
  readonly #collections = new Map<Value, Filled>();
  readonly #open = new Set<string>();

  /** @param budget What the fillers of one export have made so far. */
  constructor(
    private readonly scope: Scope,
    private readonly limits: Limits,
    private readonly budget: { spent: number },
    private readonly note: (message: string) => void,
  ) {}

  fill(value: Value): Json {
    return this.#fill(value, 0).json;
  }

  /** Templates that are written differently may give the same list or mapping. */
  #fill(value: Value, level: number): Filled {
    if (this.#open.size === 0 || typeof value !== 'object') return this.#convert(value, level);
    return remember(this.#collections, value, () => this.#convert(value, level));
  }

  #convert(value: Value, level: number): Filled {
    if (value instanceof Mapping) {
      const [keys, items] = [[...value.keys()], Array.from(value.values(), (item) => this.#fill(item, level + 1))];
      const object = Object.fromEntries(
        items.flatMap(({ json }, index) => (json === OMIT ? [] : [[keys[index] ?? '', json]])),
      );
      return around(object, items, keys.join(''));
    }
    if (value instanceof Sequence) {
      const items = value.items.map((item) => this.#fill(item, level + 1));
      const list = items.map(({ json }) => json);
      return around(list, items);
    }
    if (value instanceof Unsettled) return scalar(value.shown);
    if (value instanceof Tagged && value.tag === 'vault') return scalar(`${UNFILLED}<vault>`);
    return isTemplate(value) ? this.#template(value, level) : scalar(toExactJson(value));
  }

  #template(template: string, level: number): Filled {
    const refuse = (because: string): Filled => {
      // The template itself is not quoted, since a default in it may be a password.
      const name = /\{\{[\s([-]*([a-z_]\w*)/i.exec(template)?.[1];
      this.note(`A template${name ? ` that reads ${name}` : ''} was not filled in: ${because}.`);
      return scalar(UNFILLED + template);
    };
    const isTooDeep = (depth: number): boolean => level + depth > this.limits.depth;
    const tooDeep = `it is nested deeper than ${limitName('depth', this.limits)}`;
    if (this.#open.has(template)) return refuse('its value refers to itself');
    if (isTooDeep(0)) return refuse(tooDeep);
    const filled = remember(this.#templates, template, () => this.#expand(template, level));
    if (isTooDeep(filled.depth)) return refuse(tooDeep);
    // What a template holds is paid for with the outermost one.
    if (this.#open.size > 0) return filled;
    if (this.budget.spent + filled.size > this.limits.aliasExpansion)
      return refuse(
        `the export's templates would expand to more values than ${limitName('aliasExpansion', this.limits)}`,
      );
    this.budget.spent += filled.size - 1;
    return filled;
  }

  #expand(template: string, level: number): Filled {
    const value = this.scope.valueOf(template);
    if (typeof value === 'string' && !value.includes(UNFILLED)) return scalar(value);
    const isKnown = value !== undefined && typeof value !== 'string';
    // A message should name the variable that is lacking, and not the one that passes it on.
    const next = isKnown ? value : this.#passedOn(template);
    if (next === undefined)
      return scalar(UNFILLED + partlyFilled(template, this.scope.lookup).replaceAll(UNFILLED, ''));
    this.#open.add(template);
    const filled = this.#fill(next, isKnown ? level : level + 1);
    this.#open.delete(template);
    return isKnown || (typeof filled.json === 'string' && filled.json.startsWith(UNFILLED))
      ? filled
      : scalar(UNFILLED + template);
  }

  #passedOn(template: string): Value | undefined {
    const [name = '', ...keys] = REFERENCE.exec(template)?.[1]?.split('.') ?? [];
    const [only, ...others] = this.scope.lookup(name) ?? [];
    return others.length === 0 && keys.length > 0 ? dig(only, ...keys) : undefined;
  }
}

function scalar(json: Json): Filled {
  return { json, size: typeof json === 'string' ? sizeOfText(json) : 1, depth: 0 };
}

function sizeOfText(text: string): number {
  return 1 + Math.floor(text.length / LETTERS_A_VALUE);
}

function around(json: Json, items: readonly Filled[], keys = ''): Filled {
  return {
    json,
    size: items.reduce((sum, { size }) => sum + size, sizeOfText(keys)),
    depth: 1 + items.reduce((most, { depth }) => Math.max(most, depth), 0),
  };
}
