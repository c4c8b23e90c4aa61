// Works out the requested arguments of a task for one caller, through its loop, `module_defaults` and known variables.
import { memoized, remember, unique } from '../../base/maps.js';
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
import { itemsAbove, type AskCallers, type WalkContext } from '../walk-context.js';
import { documentsOf, withDocumentLookups, type Fill } from './documents.js';
import { defaultsAbove, defaultsOf, type DefaultsEntry, type Layer } from './module-defaults.js';
import { OWN_HOST, type ArgumentRequest, type ArgumentSet, type ArgumentValue } from './request.js';
import { originalsOf, type Original } from './staged-files.js';

const OMITTED = '<omitted>';
const NAMES_OF_HOST = ['inventory_hostname', 'inventory_hostname_short', 'ansible_host', 'ansible_ssh_host'];
const OWN_VARIABLES = mappingOf(NAMES_OF_HOST.map((name) => [name, OWN_HOST]));

/** Arguments that rest on nothing but the folders of the task's role and its playbook. */
interface Settled {
  readonly module: string | null;
  readonly role: WalkContext['role'];
  readonly baseFolder: string;
  readonly sets: readonly ArgumentSet[];
}

export class ArgumentReader {
  readonly #settled = new Map<Task, Settled>();
  /** Thousands of tasks have the same few arguments. They share one list, so that later stages work on it once. */
  readonly #lists = new Map<string, readonly ArgumentSet[]>();

  /** `place.context` has the task on top. Sets that are alike are given once. */
  read(
    request: ArgumentRequest,
    task: Task,
    resolution: Resolution,
    scope: PluginScope,
    place: LookupPlace,
  ): readonly ArgumentSet[] {
    const { loader, context, file } = place;
    const { role, baseFolder } = context;
    const { module } = resolution;
    const defaults = defaultsIn(request, resolution, scope, place);
    const settled = defaults.length === 0 ? this.#settled.get(task) : undefined;
    if (settled?.module === module && settled.role === role && settled.baseFolder === baseFolder) return settled.sets;

    let restsOnCallers = defaults.length > 0;
    const lookup: Lookup = (name) => ((restsOnCallers = true), place.lookup(name));
    const ask: AskCallers = (key, question, under) => ((restsOnCallers = true), place.ask(key, question, under));
    const written = argumentsOf(task);
    const unnamed = written.get('_variable_params');
    const layers = [
      { value: written instanceof Mapping ? written : mappingOf(written), isSure: true },
      ...(unnamed === undefined ? [] : [{ value: unnamed, isSure: true }]),
      ...defaults,
    ];
    const sets = this.#shared(setsOfLoop(request, task, layers, { loader, context, file, lookup, ask }));
    if (!restsOnCallers) this.#settled.set(task, { module, role, baseFolder, sets });
    return sets;
  }

  #shared(sets: readonly ArgumentSet[]): readonly ArgumentSet[] {
    const distinct = sets.length > 1 ? [...new Map(sets.map((set) => [JSON.stringify(set), set])).values()] : sets;
    return remember(this.#lists, JSON.stringify(distinct), () => distinct);
  }
}

function setsOfLoop(request: ArgumentRequest, task: Task, layers: readonly Layer[], place: LookupPlace): ArgumentSet[] {
  const { context } = place;
  const ordinary = lookupPlugins(place);
  const plugins = request.documents ? withDocumentLookups(ordinary, place, request.documents) : ordinary;
  const known: Lookup = (name) => {
    if (name === 'omit') return [OMITTED];
    if (name === 'playbook_dir') return [context.baseFolder];
    if (name === 'role_path' && context.role) return [context.role.path];
    return place.lookup(name) ?? itemsOfInclude(name, place, ordinary);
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
  return items.length > 0 && items.length <= MOST_ITEMS ? items.flatMap(setsFor) : withoutItem;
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

/** The arguments and all the options that a request reads, with the key under which the walk's cache notes their defaults. */
const optionsOf = memoized(({ names, documents, addresses }: ArgumentRequest) => {
  const { inline = [], file = [], template = [] } = documents ?? {};
  const named = names.map((name) => {
    const [option = '', ...path] = name.split('.');
    return { name, aliases: option.split('|'), path, isAddress: addresses.includes(name) };
  });
  const options = [...named.flatMap(({ aliases }) => aliases), ...inline, ...file, ...template];
  return { named, options, key: `module_defaults ${options.join()}` };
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
  request: ArgumentRequest,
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

  const set: Record<string, ArgumentValue> = {};
  for (const { name, aliases, path, isAddress } of optionsOf(request).named)
    set[name] = valueOf(written(aliases), path, isAddress ? fillAddress : fill);
  const { documents } = request;
  const originals = (path: string): Original[] => originalsOf(path, task, place.loader, place.lookup, plugins);
  const given = documents ? documentsOf(documents, written, fill, place, originals) : [];
  if (!documents || given.length === 0) return [set];
  const keys = Object.entries(documents.keys);
  return given.map((document) => {
    const ofDocument = { ...set };
    for (const [name, key] of keys) {
      if (document?.has(key)) ofDocument[name] = valueOf(document.get(key), [], fill);
      // Whoever gives a kind beside a document that we can't read has no reason to give another than the document's.
      else if (!document && isNotGiven(set[name])) ofDocument[name] = 'unknown';
    }
    return ofDocument;
  });
}

const NOT_GIVEN: ArgumentValue = [null];
const isNotGiven = (value: ArgumentValue | undefined): boolean => value?.length === 1 && value[0] === null;

function settersOf(name: string, context: WalkContext): string[] {
  const setter = itemsAbove(context).find((item) => 'data' in item && dig(item.data, 'vars', name) !== undefined);
  return setter ? [setter.path] : [];
}

/** An option as it is written in the strongest layer that has it. */
function writtenIn(layers: readonly Layer[], aliases: readonly string[], fill: Fill): Value | undefined {
  for (const { value, isSure } of layers) {
    const filled = fill(value);
    const mapping = filled?.length === 1 ? filled[0] : undefined;
    if (mapping === null) continue;
    if (!(mapping instanceof Mapping)) return MAYBE_OMITTED;
    const alias = aliases.find((each) => mapping.has(each));
    if (alias !== undefined) return isSure ? mapping.get(alias) : MAYBE_OMITTED;
  }
  return undefined;
}

const MAYBE_OMITTED = '{{ _ | default(omit) }}';

function valueOf(written: Value | undefined, path: readonly string[], fill: Fill): ArgumentValue {
  if (written === undefined) return NOT_GIVEN;
  const key = path[0];
  const values = fill(written);
  if (!values) return key === undefined && !/\bomit\b/.test(asText(written) ?? '') ? 'given' : 'unknown';
  const parts = values.map((value): ArgumentValue => {
    if (key !== undefined) return value instanceof Mapping ? valueOf(value.get(key), path.slice(1), fill) : 'unknown';
    if (value === null || value === '') return NOT_GIVEN;
    if (typeof value !== 'object') return [String(value)];
    return isTrue(value) ? 'given' : NOT_GIVEN;
  });
  if (parts.length === 1) return parts[0] as ArgumentValue;
  if (parts.every((part) => part === 'given')) return 'given';
  return parts.every((part) => typeof part !== 'string') ? unique(parts.flat()) : 'unknown';
}
