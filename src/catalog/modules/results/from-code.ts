// What a module passes to `exit_json`. The order of statements is not followed: a variable is all that it is ever given.
import { PythonTree, type PythonNode } from '../python-tree.js';
import { anyOfShapes, fieldOf, opened, UNKNOWN, updated, type InferredShape } from './inferred-shape.js';

const EMPTY: InferredShape = { kind: 'dict', fields: {}, isClosed: true };
const SCALAR: InferredShape = { kind: 'scalar' };
const GIVES_SCALAR = /^(str|int|float|bool|len|to_(text|native))$|\.(format|join|lower|upper|strip)$/;
/** Calls that neither keep nor change what they are given. */
const ONLY_READS =
  /(^|\.)(exit_json|fail_json\w*|len|str|dict|list|sorted|isinstance|dumps|debug|log|append|extend|update|format)$/;
/** Beyond these a value is unknown, so that no code can make the work grow without bound. */
const MOST = { steps: 20_000, depth: 60, parts: 300 };

/** In a marked result, a dict with this key stands for the value of one of the task's options. */
export const OPTION_VALUE = '\0option';
/** In a marked result, this key stands for the name or id of a resource. */
export const ANY_NAME = '\0name';
const READS_OPTION = /^((int|str|to_text|to_native)\()?([\w.]+\.)?params(\[["']\w+["']\]|\.(get|pop)\([^()]*\))\)?$/;
const NAMES_A_RESOURCE = /(?<!(attr|attribute|field|key|option|param|property)_)(name|(^|[._'"])(uu|vm)?id)['"\])]*$/;

/** Undefined for a module that never calls `exit_json` itself. `utilities` is the text of its `module_utils`. */
export function resultOfCode(source: string, utilities: string): InferredShape | undefined {
  return resultOfExits(new ExitJsonReader(new PythonTree(source), utilities));
}

/** The same with the marks `OPTION_VALUE` and `ANY_NAME`. As keys of dicts, they outlast the joining of values. */
export function markedResultOf(tree: PythonTree): InferredShape | undefined {
  return resultOfExits(new ExitJsonReader(tree, '', true));
}

function resultOfExits(reader: ExitJsonReader): InferredShape | undefined {
  const exits = reader.tree
    .all('CallExpression')
    .filter((call) => /\.exit_json$/.test(reader.tree.text(call.firstChild)));
  return exits.length > 0 ? anyOfShapes(exits.map((call) => reader.ofArguments(call))) : undefined;
}

/** The same for a module whose base class ends the run with what one of the module's methods returns. */
export function resultOfMethod(source: string, utilities: string): InferredShape | undefined {
  const name = /(\w+) = self\.(\w+)\(.*\n\s*[\w.]+\.exit_json\(\*\*\1\)/.exec(utilities)?.[2];
  if (name === undefined) return undefined;
  // The base class gets the value only once the method is done with it.
  const reader = new ExitJsonReader(new PythonTree(source), '');
  const [method, other] = reader.tree
    .all('FunctionDefinition')
    .filter((each) => reader.tree.text(each.getChild('VariableName')) === name);
  return method && !other ? reader.ofReturns(method) : undefined;
}

class ExitJsonReader {
  readonly #pending = new Set<string>();
  #steps = 0;
  #depth = 0;

  constructor(
    readonly tree: PythonTree,
    private readonly utilities: string,
    private readonly marks = false,
  ) {}

  /** The dict that a call's arguments make, as for `dict` or `update`. */
  ofArguments(call: PythonNode): InferredShape {
    return this.#ofMembers(call.lastChild, '=');
  }

  #ofMembers(list: PythonNode | null, separator: string): InferredShape {
    return this.tree.items(list).reduce((dict: InferredShape, parts) => {
      const [key, second, value] = parts;
      const isPair = this.tree.text(second) === separator && value;
      const name = separator === '=' ? this.tree.text(key) : (this.tree.literal(key) ?? this.#markOf(key));
      if (!isPair) return updated(dict, parts.length > 2 ? UNKNOWN : this.#of(parts.at(-1)));
      return updated(dict, name === undefined ? UNKNOWN : { ...EMPTY, fields: { [name]: this.#of(value) } });
    }, EMPTY);
  }

  #markOf(key: PythonNode | undefined): string | undefined {
    return this.marks && NAMES_A_RESOURCE.test(this.tree.text(key)) ? ANY_NAME : undefined;
  }

  /** The dict that a key and a value make, if it is a map of resources. A loop over `name` may only copy fields. */
  #mapOf(key: PythonNode | undefined, value: PythonNode | null | undefined): InferredShape | undefined {
    if (this.#markOf(key) === undefined) return undefined;
    const each = this.#of(value);
    const mayCopy = this.tree.text(key) === 'name' && each.kind !== 'dict' && !fieldOf(this.#of(key), OPTION_VALUE);
    return mayCopy ? undefined : { ...EMPTY, fields: { [ANY_NAME]: each } };
  }

  #of(node: PythonNode | null | undefined): InferredShape {
    if (!node || this.#steps++ > MOST.steps || this.#depth > MOST.depth) return UNKNOWN;
    if (this.marks && READS_OPTION.test(this.tree.text(node))) return { ...EMPTY, fields: { [OPTION_VALUE]: UNKNOWN } };
    this.#depth++;
    const value = this.#ofExpression(node);
    this.#depth--;
    return value;
  }

  #ofExpression(node: PythonNode): InferredShape {
    const parts = this.tree.children(node);
    if (parts.length > 4 * MOST.parts) return UNKNOWN;
    switch (node.name) {
      case 'None':
        return { kind: 'none' };
      case 'String':
        return { kind: 'scalar', literal: this.tree.literal(node) || undefined };
      case 'Boolean':
      case 'Number':
      case 'FormatString':
        return SCALAR;
      case 'ParenthesizedExpression':
        return this.#of(parts[1]);
      case 'DictionaryExpression':
        return this.#ofMembers(node, ':');
      case 'DictionaryComprehensionExpression':
        return this.#mapOf(parts[1], parts[3]) ?? { kind: 'dict' };
      case 'ArrayExpression':
        return anyOfShapes([
          { kind: 'list' },
          ...this.tree.items(node).map(([item]): InferredShape => ({ kind: 'list', item: this.#of(item) })),
        ]);
      case 'ArrayComprehensionExpression':
        return { kind: 'list', item: this.#of(parts[1]) };
      case 'ConditionalExpression': {
        const values = [this.#of(parts[0]), this.#of(parts.at(-1))];
        return { ...anyOfShapes(values), ...(values.some(({ kind }) => kind === 'none') && { isOptional: true }) };
      }
      case 'CallExpression':
        return this.#ofCall(node);
      case 'VariableName':
        return this.#ofVariable(node);
      case 'MemberExpression':
        return this.#ofAttribute(node);
      default:
        return UNKNOWN;
    }
  }

  #ofCall(call: PythonNode): InferredShape {
    const callee = this.tree.text(call.firstChild);
    if (callee === 'dict') return this.ofArguments(call);
    if (GIVES_SCALAR.test(callee) && !/^self\.\w+$/.test(callee)) return SCALAR;
    const own = this.#functionOf(call);
    return own ? this.ofReturns(own) : UNKNOWN;
  }

  ofReturns(own: PythonNode): InferredShape {
    const returns = this.tree.all('ReturnStatement').filter((each) => this.tree.scopeOf(each).from === own.from);
    return this.#once(`${own.from}()`, () =>
      anyOfShapes(returns.map((each) => (this.tree.children(each).length === 2 ? this.#of(each.lastChild) : UNKNOWN))),
    );
  }

  /** The function or method of this file that a call surely runs. */
  #functionOf(call: PythonNode): PythonNode | undefined {
    const [, owner, name] = /^(?:(\w+)\.)?(\w+)$/.exec(this.tree.text(call.firstChild)) ?? [];
    const [own, other] = this.tree
      .all('FunctionDefinition')
      .filter((each) => this.tree.text(each.getChild('VariableName')) === name);
    const isMethod = own?.parent?.parent?.name === 'ClassDefinition';
    if (!own || other || own.parent?.name === 'DecoratedStatement') return undefined;
    return (owner === undefined ? !isMethod : isMethod && this.#isOwnObject(owner)) ? own : undefined;
  }

  /** Whether a name stands for an object of one of this file's classes. */
  #isOwnObject(name: string): boolean {
    const classes = this.tree.all('ClassDefinition').map((each) => this.tree.text(each.getChild('VariableName')));
    const isMade = ({ parent, nextSibling }: PythonNode): boolean =>
      parent?.name === 'AssignStatement' &&
      nextSibling !== null &&
      classes.includes(this.tree.text(parent.lastChild?.firstChild));
    return name === 'self' || this.tree.named('VariableName', name).some(isMade);
  }

  #ofAttribute(node: PythonNode): InferredShape {
    const [, owner = '', name] = /^(\w+)\.(\w+)$/.exec(this.tree.text(node)) ?? [];
    if (name === undefined || !this.#isOwnObject(owner)) return UNKNOWN;
    const uses = this.tree
      .named('PropertyName', name)
      .flatMap(({ parent }) => (parent && /^\w+\.\w+$/.test(this.tree.text(parent)) ? parent : []));
    const value = this.#once(`.${name}`, () => this.#ofUses(uses));
    // A base class in another file may add to it.
    return new RegExp(`\\.${name}\\b`).test(this.utilities) ? opened(value) : value;
  }

  #ofVariable(node: PythonNode): InferredShape {
    const [name, scope] = [this.tree.text(node), this.tree.scopeOf(node)];
    return this.#once(`${scope.from} ${name}`, () => this.#ofUses(this.#usesIn(scope, name)));
  }

  #usesIn(scope: PythonNode, name: string): PythonNode[] {
    return this.tree.named('VariableName', name).filter(({ from, to }) => from >= scope.from && to <= scope.to);
  }

  #ofUses(uses: readonly PythonNode[]): InferredShape {
    if (uses.length > MOST.parts) return UNKNOWN;
    return uses.reduce(
      (value, use) => this.#changed(value, use),
      anyOfShapes(uses.flatMap((use) => this.#given(use) ?? [])),
    );
  }

  /** The value after a function that is given it has run. */
  #passed(value: InferredShape, use: PythonNode, call: PythonNode): InferredShape {
    const own = this.#functionOf(call);
    const position = this.tree
      .items(call.lastChild)
      .findIndex((item) => item.length === 1 && item[0]?.from === use.from);
    const parameters = this.tree.items(own?.getChild('ParamList') ?? null).map(([name]) => this.tree.text(name));
    const name = parameters.filter((each) => each !== 'self')[position];
    if (!own || name === undefined || !/^\w+$/.test(name)) return opened(value);
    const isReturned = ({ parent }: PythonNode): boolean => parent?.name === 'ReturnStatement';
    const uses = this.#usesIn(own, name);
    if (uses.some(isReturned)) return opened(value);
    return this.#once(`${own.from}(${name})`, () => uses.reduce((each, inner) => this.#changed(each, inner), value));
  }

  /** What a use of a name binds it to, if it binds it. */
  #given(use: PythonNode): InferredShape | undefined {
    const { parent } = use;
    if (parent?.name === 'AssignStatement' && use.nextSibling)
      return this.tree.children(parent).length === 3 ? this.#of(parent.lastChild) : UNKNOWN;
    return /^(ParamList|(For|With|Update|Scope|Try)Statement|TupleExpression|NamedExpression|\w+ComprehensionExpression)$/.test(
      parent?.name ?? '',
    )
      ? UNKNOWN
      : undefined;
  }

  /** The value after a use that may change it. */
  #changed(value: InferredShape, use: PythonNode): InferredShape {
    const { parent } = use;
    const outer = parent?.parent;
    if (!parent || !outer) return value;
    if (parent.name === 'AssignStatement') return use.nextSibling ? value : opened(value);
    if (parent.name === 'ArgList')
      return ONLY_READS.test(this.tree.text(outer.firstChild)) ? value : this.#passed(value, use, outer);
    if (parent.name !== 'MemberExpression' || use.prevSibling) return value;
    const [, bracket, member] = this.tree.children(parent);
    if (this.tree.text(bracket) === '.') {
      const method = this.tree.text(member);
      const argument = (): InferredShape => this.#of(this.tree.items(outer.lastChild)[0]?.[0]);
      if (outer.name !== 'CallExpression' || /^(get|keys|copy)$/.test(method)) return value;
      if (method === 'update') return updated(value, this.ofArguments(outer));
      if (method === 'append') return anyOfShapes([value, { kind: 'list', item: argument() }]);
      return method === 'extend' ? anyOfShapes([value, argument()]) : opened(value);
    }
    const inside = this.tree.children(bracket ?? null);
    const key = inside.length === 3 ? this.tree.literal(inside[1]) : undefined;
    const isSet = outer.name === 'AssignStatement' && parent.nextSibling !== null;
    if (key === undefined && !(isSet && value.kind === 'dict')) return opened(value);
    if (key === undefined) return updated(value, this.#mapOf(inside[1], outer.lastChild) ?? UNKNOWN);
    if (value.kind !== 'dict' && !isSet) return value;
    // Through `result['vm']` the inner value may be changed.
    const known = fieldOf(value, key);
    if (isSet && value.kind !== 'dict') return updated(UNKNOWN, { ...EMPTY, fields: { [key]: UNKNOWN } });
    if (!isSet) return known ? { ...value, fields: { ...value.fields, [key]: this.#changed(known, parent) } } : value;
    const set = this.tree.children(outer).length === 3 ? this.#of(outer.lastChild) : UNKNOWN;
    const branch = outer.parent?.parent;
    const conditions =
      branch?.name === 'IfStatement' ? this.tree.children(branch).filter(({ name }) => name !== 'Body') : [];
    // What is left out for an absent resource or in check mode loses no node.
    const isOptional =
      !known &&
      value.isClosed &&
      conditions.length > 0 &&
      !conditions.some((each) => /state|absent|present|check_mode|changed/.test(this.tree.text(each)));
    return updated(value, { ...EMPTY, fields: { [key]: isOptional ? { ...set, isOptional } : set } });
  }

  #once(key: string, work: () => InferredShape): InferredShape {
    if (this.#pending.has(key)) return UNKNOWN;
    this.#pending.add(key);
    const value = work();
    this.#pending.delete(key);
    return value;
  }
}
