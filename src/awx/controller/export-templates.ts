import type { Json } from '../../base/json.js';
import { limitName, type Limits } from '../../base/limits.js';
import { remember } from '../../base/maps.js';
import { valuesOf, type Lookup } from '../../jinja/evaluate.js';
import { partlyFilled } from '../../jinja/fill.js';
import { isTemplate } from '../../jinja/template.js';
import { Mapping, Sequence, Tagged, toExactJson, type Value } from '../../yaml/values.js';
import { UNFILLED } from './fields.js';

interface Filled {
  readonly json: Json;
  /** The values in it, counted as for YAML's aliases: what is shared counts each time, and a long text as several. */
  readonly size: number;
  readonly depth: number;
}

const LETTERS_A_VALUE = 32;

/**
 * Fills in the templates of the configuration as code. Each template is worked out once and shared, so the size of one
 * that doubles at every step is known without making it. A value that is not known keeps its text behind `UNFILLED`.
 */
export class TemplateFiller {
  readonly #templates = new Map<string, Filled>();
  readonly #collections = new Map<Value, Filled>();
  readonly #open = new Set<string>();
  #spent = 0;

  constructor(
    private readonly lookup: Lookup,
    private readonly limits: Limits,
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
      const object = Object.fromEntries(items.map(({ json }, index) => [keys[index] ?? '', json]));
      return around(object, items, keys.join(''));
    }
    if (value instanceof Sequence) {
      const items = value.items.map((item) => this.#fill(item, level + 1));
      const list = items.map(({ json }) => json);
      return around(list, items);
    }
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
    if (this.#spent + filled.size > this.limits.aliasExpansion)
      return refuse(
        `the export's templates would expand to more values than ${limitName('aliasExpansion', this.limits)}`,
      );
    this.#spent += filled.size - 1;
    return filled;
  }

  #expand(template: string, level: number): Filled {
    const [only, ...others] = valuesOf(template, this.lookup) ?? [];
    if (only === undefined || others.length > 0) return scalar(UNFILLED + partlyFilled(template, this.lookup));
    if (typeof only === 'string') return scalar(only);
    this.#open.add(template);
    const filled = this.#fill(only, level);
    this.#open.delete(template);
    return filled;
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
