import { piecesOf, tokensOf } from './lexer.js';
import { ExpressionParser, JinjaError, type Expression, type Token } from './parser.js';

/** What a template or a bare condition refers to. */
export interface References {
  /** The variables that it reads. An `indirect` one may be absent: it comes through `hostvars` or `vars`, or is set too. */
  readonly variables: { readonly name: string; readonly offset: number; readonly indirect?: boolean }[];
  /** The variables that it tests for being defined, or gives a default. */
  readonly guards: Set<string>;
  /** Its string literals and attribute names, by which a variable may be reached in ways that can't be followed. */
  readonly words: Set<string>;
  /** The templates that it includes or looks up by a literal name. */
  readonly templates: string[];
}

const GLOBALS = new Set(
  'lookup query q range dict lipsum cycler joiner namespace now undef undefined self super'.split(' '),
);
const GUARD = /^(\|(ansible\.builtin\.)?(default|d)|is (un)?defined)$/;
const LONGEST = 5000;

/** `bare` is for a condition, which is an expression without delimiters. Faulty Jinja gives what could be read. */
export function referencesOf(text: string, bare = false): References {
  const collector = new Collector();
  // Ansible renders a condition that has delimiters first.
  const pieces =
    bare && !/\{[{%]/.test(text) ? [{ type: 'output', tokens: tokensOf(text).tokens } as const] : piecesOf(text);
  for (const piece of pieces) if (piece.type !== 'text') collector.read(piece.type, piece.tokens);
  // A macro sees what the template sets further down, and so may a later pass of a loop.
  if (collector.declared.size === 0) return collector.found;
  const variables = collector.found.variables.map((each) =>
    collector.declared.has(each.name) ? { ...each, indirect: true } : each,
  );
  return { ...collector.found, variables };
}

class Collector {
  readonly found: References = { variables: [], guards: new Set(), words: new Set(), templates: [] };
  readonly declared = new Set<string>();
  readonly #scopes = [new Set<string>()];

  read(type: 'output' | 'statement', tokens: readonly Token[]): void {
    if (tokens.length > LONGEST) return;
    const parser = new ExpressionParser(tokens);
    try {
      if (type === 'output') this.#visit(parser.tuple());
      else this.#statement(parser.next(), parser);
    } catch (error) {
      if (!(error instanceof JinjaError || error instanceof RangeError)) throw error;
    }
  }

  #statement(keyword: string, parser: ExpressionParser): void {
    const declare = (names: readonly string[]): void => names.forEach((name) => this.#scopes.at(-1)?.add(name));
    const namesUntil = (...ends: string[]): string[] => {
      const names: string[] = [];
      while (![...ends, ''].includes(parser.peek())) names.push(parser.next());
      return names;
    };
    if (/^end(for|macro|call|with)$/.test(keyword)) {
      if (this.#scopes.length > 1) this.#scopes.pop();
    } else if (keyword === 'for') {
      const names = namesUntil('in');
      const items = parser.take('in') ? parser.tuple(false) : undefined;
      if (items) this.#visit(items);
      this.#scopes.push(new Set([...names, 'loop']));
      if (parser.take('if')) this.#visit(parser.expression());
    } else if (keyword === 'set' || keyword === 'with') {
      if (keyword === 'with') this.#scopes.push(new Set());
      do {
        const names = namesUntil('=', '|');
        if (parser.take('=')) this.#visit(keyword === 'set' ? parser.tuple() : parser.expression());
        declare(names.includes('.') ? [] : names);
        for (const name of keyword === 'set' ? names : []) this.declared.add(name);
      } while (parser.take(','));
    } else if (keyword === 'macro' || keyword === 'call') {
      if (keyword === 'macro') this.#scopes[0]?.add(parser.next());
      this.#scopes.push(new Set(['varargs', 'kwargs', 'caller']));
      for (
        let isOpen = parser.take('(');
        isOpen && !parser.take(')');
        isOpen = parser.take(',') || parser.peek() === ')'
      ) {
        const name = parser.next();
        if (parser.take('=')) this.#visit(parser.expression());
        declare([name]);
      }
      if (keyword === 'call') this.#visit(parser.expression());
    } else if (/^(include|import|from|extends)$/.test(keyword)) {
      const source = parser.expression();
      this.#visit(source);
      if (source.type === 'literal') this.found.templates.push(String(source.value));
      declare(namesUntil());
    } else if (/^(if|elif|do|print)$/.test(keyword)) {
      this.#visit(parser.tuple());
    }
  }

  #visit(expression: Expression, guarded = false): void {
    const { found } = this;
    if (expression.type === 'literal') {
      if (typeof expression.value === 'string') found.words.add(expression.value);
      return;
    }
    if (expression.type === 'name') {
      if (GLOBALS.has(expression.name) || this.#scopes.some((scope) => scope.has(expression.name))) return;
      found.variables.push(expression);
      if (guarded) found.guards.add(expression.name);
      return;
    }
    const { operator, operands } = expression;
    if (operator === '[]' || operator === 'in' || operator === 'call') this.#special(operator, operands);
    // An undefined value passes through attributes and filters to a later default.
    const passes = GUARD.test(operator) || (guarded && /^(\[\]|slice|\|)/.test(operator));
    // Only a macro can be called, and no variable holds one.
    const read = operator === 'call' && operands[0]?.type === 'name' ? operands.slice(1) : operands;
    // In `a | default(b) | default(1)` the later default covers `b` too.
    const fallbackPasses = guarded && GUARD.test(operator);
    read.forEach((operand, index) => this.#visit(operand, index === 0 ? passes : index === 1 && fallbackPasses));
  }

  #special(operator: string, [first, second, third]: readonly Expression[]): void {
    const textOf = (each: Expression | undefined): string | undefined =>
      each?.type === 'literal' && typeof each.value === 'string' ? each.value : undefined;
    const isName = (each: Expression | undefined, pattern: RegExp): each is Extract<Expression, { type: 'name' }> =>
      each?.type === 'name' && pattern.test(each.name);
    const indirect = (name: string | undefined, offset: number): unknown =>
      name !== undefined && this.found.variables.push({ name, offset, indirect: true });
    if (operator === '[]' && isName(first, /^vars$/)) indirect(textOf(second), first.offset);
    if (operator === '[]' && first?.type === 'operation' && isName(first.operands[0], /^hostvars$/))
      indirect(textOf(second), first.operands[0].offset);
    if (operator === 'in' && isName(second, /^vars$/)) this.found.guards.add(textOf(first) ?? '');
    if (operator !== 'call' || !isName(first, /^(lookup|query|q)$/)) return;
    const [plugin = '', argument] = [textOf(second), textOf(third)];
    if (/(^|\.)vars$/.test(plugin)) indirect(argument, first.offset);
    if (/(^|\.)template/.test(plugin) && argument !== undefined) this.found.templates.push(argument);
  }
}
