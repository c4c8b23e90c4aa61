// What holds at a task of the configuration as code: its variables, its loops and its conditions.
import type { Lookup } from '../../../jinja/evaluate.js';
import { isTrue, pairsOf } from '../../../jinja/filters.js';
import { isTemplate, UNTOLD } from '../../../jinja/template.js';
import { asList, asMapping, asText, dig, Mapping, Sequence, type Value } from '../../../yaml/values.js';
import type { Scope } from './scope.js';
import type { Whereabouts } from './search.js';

/** The variables that no play sets. */
export interface OuterVariables {
  readonly extra: ReadonlyMap<string, Value>;
  /** Those of all files of variables, since an inventory or `-e` may load any of them. */
  readonly ofFiles: Lookup;
  readonly ofPlays: Lookup;
}

export interface Context extends Whereabouts {
  /** The file that the run starts from. */
  readonly start: string;
  /** What tasks have set so far, with every value that it may have. An empty list is a value that is not known. */
  readonly facts: Map<string, readonly Value[]>;
  /** These three lists have the strongest first. Parameters are those of loops, includes and role entries. */
  readonly parameters: readonly ReadonlyMap<string, Value>[];
  readonly variables: readonly Mapping[];
  readonly roleDefaults: readonly Mapping[];
  /** The nearest first. */
  readonly moduleDefaults: readonly Mapping[];
  readonly runs: 'always' | 'maybe' | 'never';
  /** The items of the loops around it. */
  readonly items: readonly Value[];
  /** A loop around it whose items are not known, as it is written. */
  readonly openLoop?: string;
  /** The files that lead here. */
  readonly callers: readonly string[];
}

export function mappingsIn(value: Value | undefined): Mapping[] {
  return asList(value).flatMap((each) => asMapping(each) ?? []);
}

export function contextAt(file: string): Context {
  const lists = { parameters: [], variables: [], roleDefaults: [], moduleDefaults: [], items: [], callers: [] };
  return { ...lists, file, start: file, facts: new Map(), runs: 'always' };
}

export function lookupAt(context: Context, { extra, ofFiles, ofPlays }: OuterVariables): Lookup {
  return (name) => {
    const first = (layers: readonly ReadonlyMap<string, Value>[]): Value[] | undefined => {
      const layer = layers.find((each) => each.has(name));
      return layer && [layer.get(name) ?? null];
    };
    return (
      first([extra, ...context.parameters]) ??
      context.facts.get(name) ??
      first(context.variables) ??
      ofFiles(name) ??
      first(context.roleDefaults) ??
      ofPlays(name)
    );
  };
}

/** The context under the `vars` and the `module_defaults` of a play, a block or a task. */
export function under(context: Context, data: Mapping | undefined): Context {
  const mappingsAt = (key: string): Mapping[] => mappingsIn(data?.get(key)).reverse();
  return {
    ...context,
    variables: [...mappingsAt('vars'), ...context.variables],
    moduleDefaults: [...mappingsAt('module_defaults'), ...context.moduleDefaults],
  };
}

export function unsure(context: Context): Context {
  return context.runs === 'always' ? { ...context, runs: 'maybe' } : context;
}

export function underCondition(context: Context, data: Mapping, scope: Scope): Context {
  const truths = asList(data.get('when')).map((condition) => {
    const isBare = typeof condition === 'string' && !isTemplate(condition);
    return scope.valuesOf(isBare ? `{{ ${condition} }}` : condition)?.map(isTrue) ?? [true, false];
  });
  if (truths.some((each) => !each.includes(true))) return { ...context, runs: 'never' };
  return truths.some((each) => each.includes(false)) ? unsure(context) : context;
}

/** One context for each item of a task's loop. If those are not known there is one, whose item is unknown. */
export function iterationsOf(context: Context, data: Mapping, scope: Scope): Context[] {
  const key = [...data.keys()].find((each) => each === 'loop' || each.startsWith('with_'));
  if (key === undefined) return [context];
  const written = data.get(key) ?? null;
  const name = asText(dig(data, 'loop_control', 'loop_var')) ?? 'item';
  const items = itemsOf(key, written, scope);
  const binding = (item: Value): Context['parameters'] => [new Map([[name, item]]), ...context.parameters];
  if (items) return items.map((item) => ({ ...context, parameters: binding(item), items: [...context.items, item] }));
  return [{ ...unsure(context), parameters: binding(UNTOLD), openLoop: asText(written) ?? key }];
}

/** A list that several files define gives the items of all. */
function itemsOf(key: string, written: Value, scope: Scope): readonly Value[] | undefined {
  const values = scope.valuesOf(written);
  if (key === 'with_dict')
    return values?.every((each) => each instanceof Mapping) ? values.flatMap(pairsOf) : undefined;
  if (!values || !['loop', 'with_list', 'with_items'].includes(key)) return undefined;
  if (key !== 'with_items')
    return values.every((each) => each instanceof Sequence) ? values.flatMap(asList) : undefined;
  // `with_items` flattens one level, and an item that is a template may be a list.
  const isWhole = (item: Value): boolean => isTemplate(item) && /^\{\{[^{}]*\}\}$/.test(item);
  const inner = values.flatMap(asList).map((item) => (isWhole(item) ? scope.valuesOf(item) : [item]));
  return inner.every((each) => each !== undefined) ? inner.flat().flatMap(asList) : undefined;
}
