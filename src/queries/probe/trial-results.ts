import type { JqOutcome } from '../../awx/jq/run.js';
import type { Json, JsonObject } from '../../base/json.js';
import type { ModuleDocs } from '../../catalog/modules/docs.js';
import type { Fields, Shape } from './result-shape.js';

/** A result to try a query on. */
export interface Case {
  /** `edge` results hold no resource, and do not depend on the docs. */
  readonly kind: 'full' | 'minimal' | 'other' | 'edge' | 'sample';
  readonly label: string;
  readonly result: JsonObject;
}

export const TWO_IN_A_LIST = 'two resources in one list';

export const EDGE_CASES: readonly Case[] = [
  { kind: 'edge', label: 'a failure', result: { changed: false, msg: 'It failed.' } },
  {
    kind: 'edge',
    label: "a loop's summary",
    result: { changed: true, msg: 'All items completed', results: [{ ansible_loop_var: 'item', item: 'a' }] },
  },
];

interface Recipe {
  readonly isList: (name: string, shape: Shape) => boolean;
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

export function casesFromDocs(
  fields: Fields,
  options: ModuleDocs['options'],
  read: readonly string[],
  isList: Recipe['isList'],
): Case[] {
  const make = (kind: Case['kind'], label: string, changes: Partial<Recipe> = {}): Case => {
    const recipe = { isList, vary: (value: Json) => value, ...changes };
    const args = Object.entries(options ?? {}).map(([name, option]): [string, Json] => {
      const example = option.default ?? option.choices?.[0] ?? (option.type === 'int' ? 1 : `${name}-1`);
      return [name, typeof example === 'object' ? example : recipe.vary(example)];
    });
    const invocation: JsonObject = read.includes('invocation')
      ? { invocation: { module_args: Object.fromEntries(args) } }
      : {};
    return { kind, label, result: { changed: true, ...invocation, ...objectOf(fields, recipe, 0) } };
  };
  return [
    make('full', 'a result with all that the docs list'),
    ...OTHERS.map((vary) => make('other', 'a second resource', { vary })),
    make('other', TWO_IN_A_LIST, { second: OTHERS[1] }),
    make('minimal', 'a result with only what is always returned', { without: 'optional' }),
    make('edge', 'a result with an empty list', { without: 'items' }),
  ];
}

function objectOf(fields: Fields, recipe: Recipe, depth: number): JsonObject {
  const entries = [...fields].flatMap(([name, shape]): [string, Json][] => {
    const isResource = depth === 0 && shape.example === undefined;
    if (recipe.without === 'optional' && shape.condition && !isResource) return [];
    const isList = recipe.isList(name, shape);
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

export interface Trial extends Case {
  readonly outcome: JqOutcome;
}

export const outputsOf = ({ outcome }: Trial): readonly Json[] => ('outputs' in outcome ? outcome.outputs : []);
