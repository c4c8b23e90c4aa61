// Builds the results that a query is tried on, from what is known of the module.
import type { Json, JsonObject } from '../../base/json.js';
import type { OptionSpec, Specs } from '../../catalog/modules/docs.js';
import type { Fields, Shape } from './result-shape.js';
import type { Case } from './trial.js';

/** These look the same for every module. */
export const EDGE_CASES: readonly Case[] = [
  { kind: 'failure', result: { changed: false, msg: 'It failed.' } },
  {
    kind: 'loop-summary',
    result: { changed: true, msg: 'All items completed', results: [{ ansible_loop_var: 'item', item: 'a' }] },
  },
];

interface Recipe {
  readonly isList: (shape: Shape) => boolean;
  readonly vary: (value: Json) => Json;
  readonly without?: 'optional' | 'items';
  /** How the second item of a list at the top differs, if it has one. */
  readonly second?: (value: Json) => Json;
}

/** Ways in which a second resource differs. One keeps a value's form, and one changes each part that a query may cut out. */
const OTHERS: readonly Recipe['vary'][] = [
  (value) => {
    if (typeof value === 'string') return `${value}2`;
    return typeof value === 'number' ? value + 1 : !value;
  },
  (value) => {
    if (typeof value === 'string') return value.replace(/[\p{L}\d]+/gu, '3$&');
    return typeof value === 'number' ? value + 2 : value;
  },
];

/** With `options`, each result has an `invocation` that holds a value for each of them. */
export function casesFromDocs(
  fields: Fields,
  options: Specs<OptionSpec> | undefined,
  isList: Recipe['isList'],
): Case[] {
  const make = (kind: Case['kind'], changes: Partial<Recipe> = {}): Case => {
    const recipe = { isList, vary: (value: Json) => value, ...changes };
    const invocation: JsonObject = options ? { invocation: { module_args: argumentsOf(options, recipe.vary) } } : {};
    return { kind, result: { changed: true, ...invocation, ...objectOf(fields, recipe, 0) } };
  };
  return [
    make('full'),
    ...OTHERS.map((vary) => make('second', { vary })),
    make('two-in-list', { second: OTHERS[1] }),
    make('minimal', { without: 'optional' }),
    make('empty-list', { without: 'items' }),
  ];
}

/** Ansible converts each argument to its option's type before the module sees it. */
function argumentsOf(options: Specs<OptionSpec>, vary: Recipe['vary']): JsonObject {
  const valueOf = (name: string, option: OptionSpec, type = option.type ?? 'str'): Json => {
    if (type === 'list') return [valueOf(name, option, option.elements ?? 'str')];
    if (option.suboptions || type.startsWith('dict')) return argumentsOf(option.suboptions ?? {}, vary);
    const [given] = [option.default, ...(option.choices ?? [])]
      .flat()
      .filter((each) => typeof each !== 'object' && each !== undefined);
    if (type.startsWith('bool')) return vary(given ?? true);
    return vary(given ?? (/^(int|float)/.test(type) ? 1 : `${name}-1`));
  };
  return Object.fromEntries(
    Object.entries(options).flatMap(([name, option]) =>
      [name, ...(option.aliases ?? [])].map((key) => [key, valueOf(name, option)]),
    ),
  );
}

function objectOf(fields: Fields, recipe: Recipe, depth: number): JsonObject {
  const entries = [...fields].flatMap(([name, shape]): [string, Json][] => {
    const isResource = depth === 0 && shape.example === undefined;
    if (recipe.without === 'optional' && shape.condition && !isResource) return [];
    const isList = recipe.isList(shape);
    if (isList && recipe.without === 'items' && depth === 0) return [[name, []]];
    const item =
      shape.example === undefined ? objectOf(shape.fields ?? new Map(), recipe, depth + 1) : recipe.vary(shape.example);
    const twin =
      recipe.second && depth === 0 && shape.fields
        ? [objectOf(shape.fields, { ...recipe, vary: recipe.second }, 1)]
        : [];
    return [[name, isList ? [item, ...twin] : item]];
  });
  return Object.fromEntries(entries);
}
