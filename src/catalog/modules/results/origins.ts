// Where the keys and values of a result come from. Only a draft asks, so an index records none of it.
import { PythonTree } from '../python-tree.js';
import { ANY_NAME, markedResultOf, OPTION_VALUE } from './from-code.js';
import { fieldOf, UNKNOWN, type InferredShape } from './inferred-shape.js';

interface Reading {
  readonly marked: InferredShape;
  /** The arguments of each call of `fail_json`. */
  readonly failures: readonly string[];
}

export class ResultOrigins {
  #parsed: Reading | undefined;

  constructor(private readonly source: string) {}

  /** Parsing a module is slow, and not every draft asks. */
  get #reading(): Reading {
    return (this.#parsed ??= read(this.source));
  }

  /** Whether the value at a path may be one of the task's own options, handed back. Null is any key of a map. */
  echoesOption(path: readonly (string | null)[]): boolean {
    return fieldOf(this.#at(path), OPTION_VALUE) !== undefined;
  }

  /** What is known of each value, if the dict at a path has the names or ids of resources for keys. */
  valueOfMap(path: readonly string[]): InferredShape | undefined {
    const dict = this.#at(path);
    const value = fieldOf(dict, ANY_NAME);
    return value && Object.keys(dict.fields ?? {}).length === 1 ? unmarked(value) : undefined;
  }

  /** Whether the result of a failure may have this key too. */
  isInFailures(key: string): boolean {
    return this.#reading.failures.some(
      (args) => args.includes('**') || args.split(/[\s(,]+/).some((arg) => arg.startsWith(`${key}=`)),
    );
  }

  #at(path: readonly (string | null)[]): InferredShape {
    return path.reduce((outer, key) => {
      const inner = fieldOf(outer, key ?? ANY_NAME) ?? UNKNOWN;
      return inner.item ?? inner;
    }, this.#reading.marked);
  }
}

function read(source: string): Reading {
  const tree = new PythonTree(/\b(exit|fail)_json\b/.test(source) ? source : '');
  return {
    marked: markedResultOf(tree) ?? UNKNOWN,
    failures: tree
      .all('CallExpression')
      .filter((call) => /\.fail_json$/.test(tree.text(call.firstChild)))
      .map((call) => tree.text(call.lastChild)),
  };
}

function unmarked(value: InferredShape): InferredShape {
  if (fieldOf(value, OPTION_VALUE) ?? fieldOf(value, ANY_NAME)) return UNKNOWN;
  if (value.item) return { ...value, item: unmarked(value.item) };
  const fields = Object.entries(value.fields ?? {}).map(([key, each]) => [key, unmarked(each)] as const);
  return value.fields ? { ...value, fields: Object.fromEntries(fields) } : value;
}
