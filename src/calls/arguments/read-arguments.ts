// Works out the requested arguments of a task for one caller, through its loop, `module_defaults` and known variables.
import { isDeepStrictEqual } from 'node:util';
import { memoized, unique } from '../../base/maps.js';
import type { PluginScope } from '../../catalog/plugin-scope.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import { isType } from '../../content/content-item.js';
import { argumentsOf, loopKeyOf } from '../../content/module-args.js';
import type { Task } from '../../content/task.js';
import { outcomesOf, type Lookup, type LookupPlugins } from '../../jinja/evaluate.js';
import { isTrue, mappingOf } from '../../jinja/filters.js';
import { isTemplate, UNTOLD } from '../../jinja/template.js';
import { loopVariableOf } from '../../variables/definitions.js';
import { asList, asText, dig, Mapping, type Value } from '../../yaml/values.js';
import { lookupPlugins } from '../lookups.js';
import type { LookupPlace } from '../search/file-lookups.js';
import { loopOf, MOST_ITEMS } from '../templated-includes.js';
import { itemsAbove, type WalkContext } from '../walk-context.js';
import { documentsOf, withDocumentLookups, type Fill } from './documents.js';
import { defaultsAbove, defaultsOf, type DefaultsEntry, type Layer } from './module-defaults.js';
import { OWN_HOST, type ArgumentRequest, type ArgumentSet, type ArgumentValue } from './request.js';
import { originalsOf, type Original } from './staged-files.js';

const OMITTED = '<omitted>';
const NAMES_OF_HOST = ['inventory_hostname', 'inventory_hostname_short', 'ansible_host', 'ansible_ssh_host'];
const OWN_VARIABLES = mappingOf(NAMES_OF_HOST.map((name) => [name, OWN_HOST]));

/** For each task, the sets that rest on nothing but the folders of its role and its playbook, by those folders. */
const settledSetsOf = memoized<Task, Map<string, ArgumentSet[]>>(() => new Map());

/** `place.context` has the task on top. Sets that are alike are given once. */
export function readArguments(
  request: ArgumentRequest,
  task: Task,
  resolution: Resolution,
  scope: PluginScope,
  place: LookupPlace,
): ArgumentSet[] {
  const { context, lookup, ask } = place;
  const defaults = defaultsIn(request, resolution, scope, place);
  const key = [resolution.module, context.role?.path, context.baseFolder].join('\0');
  const settled = defaults.length === 0 ? settledSetsOf(task).get(key) : undefined;
  if (settled) return settled;

  let restsOnCallers = defaults.length > 0;
  const noting =
    <A extends unknown[], R>(question: (...args: A) => R) =>
    (...args: A): R => {
      restsOnCallers = true;
      return question(...args);
    };
  const written = argumentsOf(task);
  const own = [mappingOf(written), written.get('_variable_params') ?? null].map((value) => ({ value, isSure: true }));
  const sets = setsOfLoop(request, task, [...own, ...defaults], { ...place, lookup: noting(lookup), ask: noting(ask) });
  if (!restsOnCallers) settledSetsOf(task).set(key, sets);
  return sets;
}

function setsOfLoop(request: ArgumentRequest, task: Task, layers: readonly Layer[], place: LookupPlace): ArgumentSet[] {
  const { context } = place;
  const ordinary = lookupPlugins(place);
  const plugins = request.documents ? withDocumentLookups(ordinary, place, request.documents) : ordinary;
  const ofPlace = new Map([
    ['omit', OMITTED],
    ['playbook_dir', context.baseFolder],
    ['role_path', context.role?.path],
  ]);
  const known: Lookup = (name) => {
    const value = ofPlace.get(name);
    return value === undefined ? (place.lookup(name) ?? itemsOfInclude(name, place, ordinary)) : [value];
  };

  const loopVariable = loopKeyOf(task) && loopVariableOf(task);
  let readsItem = false;
  const setsFor = (item: Value | undefined): ArgumentSet[] => {
    const lookup: Lookup = (name) => {
      if (name !== loopVariable) return known(name);
      readsItem = true;
      return item === undefined ? undefined : [item];
    };
    return setsOf(request, task, layers, plugins, { ...place, lookup });
  };
  const withoutItem = setsFor(undefined);
  const items = (readsItem ? sureItemsOf(task, known, plugins) : undefined) ?? [];
  const sets = items.length > 0 && items.length <= MOST_ITEMS ? items.flatMap(setsFor) : withoutItem;
  return [...new Map(sets.map((set) => [JSON.stringify(set), set])).values()];
}

/** The items of the nearest include above whose loop has this variable. */
function itemsOfInclude(
  name: string,
  { context, lookup, ask }: LookupPlace,
  plugins: LookupPlugins,
): Value[] | undefined {
  const includeAbove = (under: WalkContext): Task | undefined =>
    itemsAbove(under)
      .filter((item) => isType(item, 'task'))
      .find((task) => task.isInclude && loopKeyOf(task) && loopVariableOf(task) === name);
  const include = context.isOpaque ? undefined : includeAbove(context);
  if (!include) return undefined;
  ask(`loop ${name}`, (under) => [includeAbove(under)?.id ?? ''], context);
  return sureItemsOf(include, lookup, plugins);
}

function sureItemsOf(task: Task, lookup: Lookup, plugins: LookupPlugins): Value[] | undefined {
  const loop = loopOf(task, lookup, plugins);
  return loop && !loop.isOpen && !loop.isGuess ? loop.values.flatMap(asList) : undefined;
}

/** The options that a request reads, with the key under which the walk's cache notes their defaults. */
const optionsOf = memoized(({ names, documents }: ArgumentRequest) => {
  const { inline = [], file = [], template = [] } = documents ?? {};
  const options = [...names.flatMap((name) => (name.split('.')[0] ?? '').split('|')), ...inline, ...file, ...template];
  return { options, key: `module_defaults ${options.join()}` };
});

/** The strongest first. None if no default bears on the request. */
function defaultsIn(
  request: ArgumentRequest,
  resolution: Resolution,
  scope: PluginScope,
  { context, ask }: LookupPlace,
): Layer[] {
  // Such a walk stands for all callers, whatever defaults they have.
  if (context.isOpaque) return [{ value: UNTOLD, isSure: true }];
  const { options, key } = optionsOf(request);
  const bears = ({ value }: DefaultsEntry): boolean =>
    !(value instanceof Mapping) || options.some((option) => value.has(option));
  // Most defaults only hold a login, and callers that differ in those can share one walk.
  const placesOf = (under: WalkContext): string[] => {
    const entries = defaultsAbove(under);
    return entries.some(bears) ? entries.map(({ place }) => place) : [];
  };
  return ask(key, placesOf, context).length > 0 ? defaultsOf(resolution, defaultsAbove(context), scope) : [];
}

function setsOf(
  { names, addresses, documents }: ArgumentRequest,
  task: Task,
  layers: readonly Layer[],
  plugins: LookupPlugins,
  place: LookupPlace,
): ArgumentSet[] {
  const fillWith =
    (lookup: Lookup): Fill =>
    (value) => {
      if (!isTemplate(value)) return [value];
      const { values, isOpen } = outcomesOf(value, lookup, plugins);
      return isOpen ? undefined : values.map((each) => (each === OMITTED ? null : each));
    };
  const fill = fillWith(place.lookup);
  const fillAddress = fillWith((name) => {
    if (name === 'hostvars') return [mappingOf([[OWN_HOST, OWN_VARIABLES]])];
    if (!OWN_VARIABLES.has(name)) return place.lookup(name);
    // A task may point `ansible_host` at another device, such as each item of its loop.
    return place.ask(`sets ${name}`, (under) => settersOf(name, under), place.context).length > 0
      ? undefined
      : [OWN_HOST];
  });
  const written = (aliases: readonly string[]): Value | undefined => writtenIn(layers, aliases, fill);

  const set = Object.fromEntries(
    names.map((name) => {
      const [option = '', ...path] = name.split('.');
      return [name, valueOf(written(option.split('|')), path, addresses.includes(name) ? fillAddress : fill)];
    }),
  );
  const originals = (path: string): Original[] => originalsOf(path, task, place.loader, place.lookup, plugins);
  const given = documents ? documentsOf(documents, written, fill, place, originals) : [];
  if (!documents || given.length === 0) return [set];
  const keys = Object.entries(documents.keys);
  // Whoever gives a kind beside a document that we can't read has no reason to give another than the document's.
  const isSaidTwice = (name: string): boolean => !isDeepStrictEqual(set[name], [null]);
  return given.map((document) => {
    const replaced = keys.flatMap(([name, key]): [string, ArgumentValue][] => {
      if (document) return document.has(key) ? [[name, valueOf(document.get(key), [], fill)]] : [];
      return isSaidTwice(name) ? [] : [[name, 'unknown']];
    });
    return { ...set, ...Object.fromEntries(replaced) };
  });
}

function settersOf(name: string, context: WalkContext): string[] {
  const setter = itemsAbove(context).find((item) => 'data' in item && dig(item.data, 'vars', name) !== undefined);
  return setter ? [setter.path] : [];
}

/** An option as it is written in the strongest layer that has it. */
function writtenIn(layers: readonly Layer[], aliases: readonly string[], fill: Fill): Value | undefined {
  for (const { value, isSure } of layers) {
    const [mapping, ...others] = fill(value) ?? [UNTOLD];
    if (mapping === null && others.length === 0) continue;
    if (!(mapping instanceof Mapping) || others.length > 0) return MAYBE_OMITTED;
    const alias = aliases.find((each) => mapping.has(each));
    if (alias !== undefined) return isSure ? mapping.get(alias) : MAYBE_OMITTED;
  }
  return undefined;
}

const MAYBE_OMITTED = '{{ _ | default(omit) }}';

function valueOf(written: Value | undefined, [key, ...path]: readonly string[], fill: Fill): ArgumentValue {
  if (written === undefined) return [null];
  const values = fill(written);
  if (!values) return key === undefined && !/\bomit\b/.test(asText(written) ?? '') ? 'given' : 'unknown';
  const parts = values.map((value): ArgumentValue => {
    if (key !== undefined) return value instanceof Mapping ? valueOf(value.get(key), path, fill) : 'unknown';
    if (value === null || value === '') return [null];
    if (typeof value !== 'object') return [String(value)];
    return isTrue(value) ? 'given' : [null];
  });
  if (parts.every((part) => part === 'given')) return 'given';
  return parts.every((part) => typeof part !== 'string') ? unique(parts.flat()) : 'unknown';
}
