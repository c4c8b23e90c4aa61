/** `keyword` is the name that an argument is given by. */
export type Expression = { readonly keyword?: string } & (
  | { readonly type: 'literal'; readonly value: string | number | boolean | null }
  | { readonly type: 'name'; readonly name: string; readonly offset: number }
  /** `operator` is a sign or word, `[]`, `call`, `list`, `dict`, `if`, `|name` for a filter or `is name` for a test. */
  | { readonly type: 'operation'; readonly operator: string; readonly operands: readonly Expression[] }
);

export interface Token {
  readonly text: string;
  readonly offset: number;
}

export class JinjaError extends Error {}

const LITERALS = new Map(
  Object.entries({ true: true, True: true, false: false, False: false, none: null, None: null }),
);
/** How tightly each operator binds. */
const LEVELS = new Map(
  ['or', 'and', '== != < > <= >= in not', '+ -', '~', '* / // % **'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level] as const),
  ),
);
const OF_COMPARISONS = 2;
const DEEPEST = 100;
const NAME = /^[\p{L}_]/u;
const ENDS_TEST = new Set(['else', 'or', 'and', 'if', 'is', 'in', 'not', 'recursive']);

const operation = (operator: string, ...operands: Expression[]): Expression => ({
  type: 'operation',
  operator,
  operands,
});

/** Parses the tokens between one pair of Jinja delimiters. */
export class ExpressionParser {
  #at = 0;
  #depth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  peek(ahead = 0): string {
    return this.tokens[this.#at + ahead]?.text ?? '';
  }

  next(): string {
    if (this.#at >= this.tokens.length) throw new JinjaError('it ends too early');
    return this.tokens[this.#at++]?.text ?? '';
  }

  take(text: string): boolean {
    if (this.peek() !== text) return false;
    this.#at++;
    return true;
  }

  /** Several expressions with commas between them are a tuple. */
  tuple(withCondition = true): Expression {
    const first = this.expression(withCondition);
    if (this.peek() !== ',') return first;
    const items = [first];
    while (this.take(',') && !['', ')'].includes(this.peek())) items.push(this.expression(withCondition));
    return { type: 'operation', operator: 'list', operands: items };
  }

  expression(withCondition = true): Expression {
    if (++this.#depth > DEEPEST) throw new JinjaError('it is nested too deep');
    let result = this.#binary(0);
    while (withCondition && this.take('if'))
      result = operation('if', this.#binary(0), result, ...(this.take('else') ? [this.expression()] : []));
    this.#depth--;
    return result;
  }

  /** Filters, tests and calls after a value. */
  filters(start: Expression): Expression {
    for (let result = start; ;) {
      if (this.take('|')) {
        result = operation(`|${this.#dotted()}`, result, ...(this.take('(') ? this.#list(')') : []));
      } else if (this.take('is')) {
        const negated = this.take('not');
        const name = this.#dotted();
        result = operation(`is ${name}`, result, ...this.#testArguments());
        if (negated) result = operation('not', result);
      } else {
        return result;
      }
    }
  }

  #testArguments(): Expression[] {
    if (this.take('(')) return this.#list(')');
    const isBare = /^[\p{L}\d_'"[{]/u.test(this.peek()) && !ENDS_TEST.has(this.peek());
    return isBare ? [this.#postfix()] : [];
  }

  #binary(lowest: number): Expression {
    let negations = 0;
    while (lowest <= OF_COMPARISONS && this.take('not')) negations++;
    let result = negations > 0 ? this.#binary(OF_COMPARISONS) : this.#unary();
    for (; negations > 0; negations--) result = operation('not', result);
    for (;;) {
      const level = LEVELS.get(this.peek()) ?? -1;
      if (level < lowest || (this.peek() === 'not' && this.peek(1) !== 'in')) return result;
      const operator = this.next();
      result = operation(operator === 'not' ? `not ${this.next()}` : operator, result, this.#binary(level + 1));
    }
  }

  #unary(): Expression {
    let isSigned = false;
    while (this.take('-') || this.take('+')) isSigned = true;
    const value = this.#postfix();
    return this.filters(isSigned ? operation('sign', value) : value);
  }

  #postfix(): Expression {
    for (let result = this.#primary(); ;) {
      if (this.take('.')) result = operation('[]', result, { type: 'literal', value: this.next() });
      else if (this.take('(')) result = operation('call', result, ...this.#list(')'));
      else if (this.peek() === '[') result = this.#subscript(result);
      else return result;
    }
  }

  #subscript(target: Expression): Expression {
    const start = this.#at++;
    const items = this.#list(']');
    const isSlice =
      items.length !== 1 || this.tokens[start + 1]?.text === ':' || this.tokens[this.#at - 2]?.text === ':';
    return operation(isSlice ? 'slice' : '[]', target, ...items);
  }

  #primary(): Expression {
    const offset = this.tokens[this.#at]?.offset ?? 0;
    const text = this.next();
    const literal = LITERALS.get(text);
    if (literal !== undefined) return { type: 'literal', value: literal };
    if (NAME.test(text)) return { type: 'name', name: text, offset };
    if (/^\d/.test(text)) return { type: 'literal', value: Number(text.replaceAll('_', '')) };
    if (/^['"]./s.test(text)) {
      let value = text.slice(1, -1);
      while (/^['"]./s.test(this.peek())) value += this.next().slice(1, -1);
      return { type: 'literal', value };
    }
    if (text === '[') return { type: 'operation', operator: 'list', operands: this.#list(']') };
    if (text === '{') return { type: 'operation', operator: 'dict', operands: this.#list('}') };
    if (text !== '(') throw new JinjaError(`${text} is unexpected`);
    const inner = this.peek() === ')' ? operation('list') : this.tuple();
    if (!this.take(')')) throw new JinjaError('a bracket is not closed');
    return inner;
  }

  /** The items up to a closing bracket. */
  #list(close: string): Expression[] {
    const items: Expression[] = [];
    while (!this.take(close)) {
      if (this.take(',') || this.take(':') || this.take('*') || this.take('**')) continue;
      const keyword = this.peek(1) === '=' ? this.peek() : undefined;
      if (keyword) this.#at += 2;
      items.push(keyword ? { ...this.expression(), keyword } : this.expression());
    }
    return items;
  }

  #dotted(): string {
    let name = this.next();
    while (this.take('.')) name += `.${this.next()}`;
    return name;
  }
}
