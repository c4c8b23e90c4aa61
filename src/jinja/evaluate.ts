import { asBoolean, asText, Mapping, Sequence, Tagged, type Value } from '../yaml/values.js';
import { piecesOf } from './lexer.js';
import { ExpressionParser, JinjaError, type Expression } from './parser.js';
import { isTemplate } from './template.js';

/** The values that a variable may have, as written. Undefined when they are not all known. */
export type Lookup = (name: string) => readonly Value[] | undefined;

class Unknown extends Error {}
const UNKNOWN = new Unknown();
const MOST_OUTCOMES = 32;
const MOST_STEPS = 500;

/** Every value that a template can have, if that is known without running anything. */
export function valuesOf(template: Value, lookup: Lookup): Value[] | undefined {
  const outcomes: Value[] = [];
  // Each pass takes one value for each variable. A variable met for the first time queues a pass for each of its others.
  const passes = [new Map<string, Value>()];
  for (const chosen of passes) {
    const choose = (name: string): Value => {
      if (chosen.has(name)) return chosen.get(name) ?? null;
      const [first, ...others] = lookup(name) ?? [];
      if (first === undefined || passes.length + others.length > MOST_OUTCOMES) throw UNKNOWN;
      passes.push(...others.map((value) => new Map([...chosen, [name, value]])));
      return chosen.set(name, first).get(name) ?? null;
    };
    try {
      outcomes.push(new Evaluator(choose).render(template));
    } catch (error) {
      if (error instanceof Unknown || error instanceof JinjaError || error instanceof RangeError) return undefined;
      throw error;
    }
  }
  return [...new Set(outcomes)];
}

function isTrue(value: Value): boolean {
  if (value instanceof Sequence) return value.items.length > 0;
  return value instanceof Mapping ? value.size > 0 : Boolean(value);
}

function itemOf(container: Value, key: string): Value | undefined {
  if (container instanceof Mapping) return container.get(key);
  return container instanceof Sequence ? container.items[Number(key)] : undefined;
}

function textOf(value: Value | undefined): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'object' || value === undefined) throw UNKNOWN;
  return String(value);
}

const FILTERS = new Map<string, (value: Value, ...args: Value[]) => Value>([
  ['bool', (value) => asBoolean(value)],
  ['lower', (value) => textOf(value).toLowerCase()],
  ['upper', (value) => textOf(value).toUpperCase()],
  ['trim', (value) => textOf(value).trim()],
  ['string', textOf],
  ['list', (value) => value],
  ['basename', (value) => textOf(value).replace(/^.*\//, '')],
  ['replace', (value, from, to) => textOf(value).split(textOf(from)).join(textOf(to))],
  ['ternary', (value, yes = null, no = null) => (isTrue(value) ? yes : no)],
]);

class Evaluator {
  #steps = 0;

  constructor(private readonly valueOf: (name: string) => Value) {}

  render(value: Value): Value {
    if (++this.#steps > MOST_STEPS || (value instanceof Tagged && value.tag === 'vault')) throw UNKNOWN;
    if (!isTemplate(value)) return value instanceof Tagged ? value.text : value;
    const parts = piecesOf(value).flatMap((piece): Value[] => {
      if (piece.type === 'text') return piece.text === '' ? [] : [piece.text];
      const parser = new ExpressionParser(piece.tokens);
      const expression = piece.type === 'output' ? parser.tuple() : undefined;
      if (!expression || parser.peek() !== '') throw UNKNOWN;
      return [this.#evaluate(expression)];
    });
    const result = parts.length === 1 ? (parts[0] ?? null) : parts.map(textOf).join('');
    if ((asText(result)?.length ?? 0) > 4096) throw UNKNOWN;
    return result;
  }

  #evaluate(expression: Expression | undefined): Value {
    if (!expression) throw UNKNOWN;
    if (expression.type === 'literal') return expression.value;
    if (expression.type === 'name') return this.render(this.valueOf(expression.name));
    const { operator, operands } = expression;
    const at = (index: number): Value => this.#evaluate(operands[index]);
    const name = operator.replace(/^\|(ansible\.builtin\.)?/, '|');
    if (operator === 'list')
      return operands.reduce((list, each) => (list.items.push(this.#evaluate(each)), list), new Sequence());
    const first = at(0);
    if (name === '|default' || name === '|d') return operands[2] && isTrue(at(2)) && !isTrue(first) ? at(1) : first;
    const filter = name.startsWith('|') ? FILTERS.get(name.slice(1)) : undefined;
    if (filter) return filter(first, ...operands.slice(1).map((each) => this.#evaluate(each)));
    if (operator === 'not') return !isTrue(first);
    if (operator === 'and' || operator === 'or') return isTrue(first) === (operator === 'or') ? first : at(1);
    if (operator === 'if') return at(isTrue(first) ? 1 : 2);
    if (operator === '~' || (operator === '+' && typeof first === 'string')) return textOf(first) + textOf(at(1));
    if ((operator === '==' || operator === '!=') && typeof first !== 'object')
      return (first === at(1)) === (operator === '==');
    const item = operator === '[]' ? itemOf(first, textOf(at(1))) : undefined;
    if (item === undefined) throw UNKNOWN;
    return this.render(item);
  }
}
