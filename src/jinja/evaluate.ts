import { cachedByText } from '../base/maps.js';
import { asText, Mapping, Sequence, Tagged, type Value } from '../yaml/values.js';
import { FILTERS, isTrue, listOf, mappingOf, MOST_LETTERS, textOf, UNKNOWN, type FilterCall } from './filters.js';
import { piecesOf } from './lexer.js';
import { ExpressionParser, JinjaError, type Expression } from './parser.js';
import { isTemplate, UNTOLD } from './template.js';

/** The values that a variable may have, as written. Undefined when they are not all known. */
export type Lookup = (name: string) => readonly Value[] | undefined;

/** What a template can come to. */
export interface Outcomes {
  readonly values: readonly Value[];
  /** Whether they rest on a guess at what only a run can tell. */
  readonly isGuess: boolean;
  /** Whether it may also come to something else. */
  readonly isOpen: boolean;
}

/** The lists that a lookup plugin can give. Terms may still hold templates. Undefined when that is not known. */
export type LookupPlugins = (
  name: string,
  terms: readonly Value[],
  options: ReadonlyMap<string, Value>,
  lookup: Lookup,
) => Outcomes | undefined;

/** A key that a known mapping lacks, which `default` makes up for. */
const UNDEFINED = new Error('It is undefined.');
const UNREADABLE = new JinjaError('It is no expression.');
const MOST_OUTCOMES = 32;
const MOST_STEPS = 500;

/** Every value that a template can have, if that is known without running anything. */
export function valuesOf(template: Value, lookup: Lookup): Value[] | undefined {
  const { values, isOpen } = new Evaluator(lookup).outcomes(template);
  return isOpen ? undefined : values;
}

/** As much as can be told of a template: it takes both ways of an unknown condition, and an unknown value's default. */
export function outcomesOf(template: Value, lookup: Lookup, plugins: LookupPlugins): Outcomes {
  return new Evaluator(lookup, plugins).outcomes(template);
}

function isUnknown(error: unknown): boolean {
  return error === UNKNOWN || error === UNDEFINED || error instanceof JinjaError || error instanceof RangeError;
}

function itemOf(container: Value, key: string): Value {
  if (container instanceof Mapping && !container.has(key)) throw UNDEFINED;
  const item = container instanceof Mapping ? container.get(key) : undefined;
  const found = container instanceof Sequence ? container.items[Number(key)] : item;
  if (found === undefined) throw UNKNOWN;
  return found;
}

function inPairs(items: readonly Value[]): Mapping {
  return mappingOf(items.flatMap((key, index) => (index % 2 ? [] : [[textOf(key), items[index + 1] ?? null]])));
}

/** A template's texts and expressions. An error stands for a part that can't be evaluated. */
const partsOf = cachedByText((template) =>
  piecesOf(template).flatMap((piece): (string | Expression | Error)[] => {
    if (piece.type === 'text') return piece.text === '' ? [] : [piece.text];
    const parser = new ExpressionParser(piece.tokens);
    try {
      const expression = piece.type === 'output' ? parser.tuple() : undefined;
      return [expression && parser.peek() === '' ? expression : UNKNOWN];
    } catch (error) {
      if (error instanceof JinjaError) return [UNREADABLE];
      throw error;
    }
  }),
);

type Operation = Extract<Expression, { type: 'operation' }>;

class Evaluator {
  /** Each pass takes one value for each variable or guess. One met for the first time queues a pass for each of its others. */
  readonly #passes = [new Map<string | number, Value>()];
  #chosen = new Map<string | number, Value>();
  #steps = 0;
  #letters = 0;
  #guesses = 0;
  #isGuess = false;
  #isOpen = false;

  /** Without `plugins` it makes no guess. */
  constructor(
    private readonly lookup: Lookup,
    private readonly plugins?: LookupPlugins,
  ) {}

  outcomes(template: Value): Outcomes & { values: Value[] } {
    const values = new Set<Value>();
    for (const chosen of this.#passes) {
      this.#chosen = chosen;
      this.#steps = this.#guesses = 0;
      try {
        values.add(this.#render(template));
      } catch (error) {
        if (!isUnknown(error)) throw error;
        this.#isOpen = true;
        if (!this.plugins) break;
      }
    }
    return { values: [...values], isGuess: this.#isGuess || this.#isOpen, isOpen: this.#isOpen };
  }

  #choose(key: string | number, among: () => readonly Value[] | undefined): Value {
    const chosen = this.#chosen;
    if (chosen.has(key)) return chosen.get(key) ?? null;
    const all = among() ?? [];
    const first = all[0];
    if (first === undefined || this.#passes.length + all.length - 1 > MOST_OUTCOMES) throw UNKNOWN;
    for (let index = 1; index < all.length; index++) this.#passes.push(new Map(chosen).set(key, all[index] ?? null));
    chosen.set(key, first);
    return first;
  }

  #variable(name: string): Value {
    return this.#render(this.#choose(name, () => this.lookup(name)));
  }

  #render(value: Value): Value {
    if (++this.#steps > MOST_STEPS || (value instanceof Tagged && value.tag === 'vault')) throw UNKNOWN;
    if (!isTemplate(value)) return value instanceof Tagged ? value.text : value;
    this.#spend(value);
    const parts = partsOf(value).map((part) => {
      if (part instanceof Error) throw part;
      return typeof part === 'string' ? part : this.#evaluate(part);
    });
    const result = parts.length === 1 ? (parts[0] ?? null) : parts.map(textOf).join('');
    if ((asText(result)?.length ?? 0) > 4096) throw UNKNOWN;
    return result;
  }

  /** Steps alone do not bound the work, since one step can handle a text of any length. */
  #spend(value: Value): Value {
    if (typeof value === 'string') this.#letters += value.length;
    if (this.#letters > MOST_LETTERS) throw UNKNOWN;
    return value;
  }

  #evaluate(expression: Expression | undefined): Value {
    if (!expression) throw UNKNOWN;
    return this.#spend(this.#valueOf(expression));
  }

  #valueOf(expression: Expression): Value {
    if (expression.type === 'literal') return expression.value;
    if (expression.type === 'name') return this.#variable(expression.name);
    const { operator, operands } = expression;
    const at = (index: number): Value => this.#evaluate(operands[index]);
    if (operator.startsWith('|')) return this.#filter(operator.replace(/^\|(ansible\.builtin\.)?/, ''), expression);
    switch (operator) {
      case 'list':
        return listOf(operands.map((each) => this.#evaluate(each)));
      case 'dict':
        return inPairs(operands.map((each) => this.#evaluate(each)));
      case 'call':
        return this.#call(expression);
      case 'if':
        return at(this.#holds(operands[0]) ? 1 : 2);
      case 'not':
        return !isTrue(at(0));
      case '~':
        return textOf(at(0)) + textOf(at(1));
      case '[]':
        return this.#render(itemOf(at(0), textOf(at(1))));
      default:
        return this.#binary(operator, at(0), () => at(1));
    }
  }

  #binary(operator: string, left: Value, right: () => Value): Value {
    if (operator === 'and' || operator === 'or') return isTrue(left) === (operator === 'or') ? left : right();
    if ((operator === '==' || operator === '!=') && typeof left !== 'object')
      return (left === right()) === (operator === '==');
    if (operator !== '+') throw UNKNOWN;
    if (typeof left === 'string') return left + textOf(right());
    const more = right();
    if (!(left instanceof Sequence && more instanceof Sequence)) throw UNKNOWN;
    if (left.items.length + more.items.length > MOST_STEPS) throw UNKNOWN;
    return listOf([...left.items, ...more.items]);
  }

  #filter(name: string, { operands: [input, ...rest] }: Operation): Value {
    if (name === 'default' || name === 'd') return this.#default(input, rest);
    if (name === 'ternary' && rest.length === 2 && !rest[0]?.keyword)
      return this.#evaluate(rest[this.#holds(input) ? 0 : 1]);
    const filter = FILTERS.get(name);
    if (!filter) throw UNKNOWN;
    const value = this.#evaluate(input);
    return filter(
      value,
      this.#arguments(rest, (each) => this.#evaluate(each)),
    );
  }

  #arguments(given: readonly Expression[], evaluate: (each: Expression) => Value): FilterCall {
    return {
      args: given.filter(({ keyword }) => !keyword).map(evaluate),
      keywords: new Map(given.flatMap((each) => (each.keyword ? [[each.keyword, evaluate(each)]] : []))),
      render: (value) => this.#render(value),
    };
  }

  #default(input: Expression | undefined, [fallback, ofFalse]: readonly Expression[]): Value {
    let value: Value;
    try {
      value = this.#evaluate(input);
    } catch (error) {
      if (error !== UNDEFINED && !(this.plugins && error === UNKNOWN)) throw error;
      this.#isOpen ||= error === UNKNOWN;
      return this.#evaluate(fallback);
    }
    return ofFalse && isTrue(this.#evaluate(ofFalse)) && !isTrue(value) ? this.#evaluate(fallback) : value;
  }

  #holds(condition: Expression | undefined): boolean {
    try {
      return isTrue(this.#evaluate(condition));
    } catch (error) {
      if (!this.plugins || !isUnknown(error)) throw error;
      this.#isGuess = true;
      return this.#choose(this.#guesses++, () => [true, false]) === true;
    }
  }

  #call({ operands: [callee, first, ...rest] }: Operation): Value {
    if (callee?.type === 'operation' && callee.operator === '[]') return this.#method(callee, first, rest);
    if (callee?.type !== 'name' || !['lookup', 'query', 'q'].includes(callee.name)) throw UNKNOWN;
    const name = textOf(this.#evaluate(first)).replace(/^ansible\.(builtin|legacy)\./, '');
    if (name === 'vars' && callee.name === 'lookup' && rest.length === 1)
      return this.#variable(textOf(this.#evaluate(rest[0])));
    if (!this.plugins) throw UNKNOWN;
    const { args, keywords } = this.#arguments(rest, (each) => this.#term(each));
    const results = this.#choose(this.#guesses++, () => {
      const outcomes = this.plugins?.(name, args, keywords, this.lookup);
      this.#isGuess ||= outcomes?.isGuess === true;
      this.#isOpen ||= outcomes?.isOpen === true;
      return outcomes?.values;
    });
    if (callee.name !== 'lookup' || isTrue(keywords.get('wantlist') ?? false)) return results;
    if (!(results instanceof Sequence) || results.items.length !== 1) throw UNKNOWN;
    return this.#render(results.items[0] ?? null);
  }

  #method({ operands }: Operation, argument: Expression | undefined, more: readonly Expression[]): Value {
    const [owner, name] = operands.map((each) => this.#evaluate(each));
    if (owner instanceof Mapping && name === 'keys') return listOf([...owner.keys()]);
    if (owner instanceof Mapping && name === 'values') return listOf([...owner.values()]);
    if (typeof owner !== 'string' || name !== 'split' || more.length > 0) throw UNKNOWN;
    return listOf(owner.split(textOf(this.#evaluate(argument))));
  }

  /** A plugin can do something with a term of which only parts are known. */
  #term(expression: Expression): Value {
    const parts = (): Value[] => (expression as Operation).operands.map((each) => this.#term(each));
    const operator = expression.type === 'operation' ? expression.operator : undefined;
    if (operator === 'list') return listOf(parts());
    if (operator === 'dict') return inPairs(parts());
    if (operator === '~') return parts().map(textOf).join('');
    try {
      return this.#evaluate(expression);
    } catch (error) {
      if (!isUnknown(error)) throw error;
      const added = operator === '+' ? parts() : [];
      return added.length > 0 && added.every((part) => typeof part === 'string') ? added.join('') : UNTOLD;
    }
  }
}
