import { isTemplate } from '../jinja/template.js';
import type { AnsibleCore } from './ansible-core.js';
import type { CollectionSet } from './collection-set.js';
import { reportsActionPlugin } from './core-release.js';
import { isFqcn, splitFqcn, type PluginType } from './plugins.js';
import { holdsOn, type RoutingFault } from './routing-fault.js';

/** What a name can be looked up in. */
export interface PluginSources {
  readonly core: AnsibleCore;
  readonly collections: CollectionSet;
  /** A plugin's file in a `library` or `action_plugins` folder. */
  localPlugin(type: PluginType, name: string): string | undefined;
}

export type Failure =
  'collection-missing' | 'collection-broken' | 'module-missing' | 'module-removed' | 'templated-action';

/** What a task's action means to Ansible. */
export interface Resolution {
  readonly module: string | null;
  /** The job event's `resolved_action` for a task that names the module as a key. */
  readonly reportedAs: string | null;
  /** The module's file. Null for a builtin and for one that was not found. */
  readonly path: string | null;
  /** The names that were redirected on the way to the module. */
  readonly redirects: readonly string[];
  readonly deprecations: readonly string[];
  /** The `action_plugin` of the module's routing, which some releases report in its place. */
  readonly routedPlugin?: string;
  readonly failure?: Failure;
  readonly missingCollection?: string;
  /** Why a collection is broken. */
  readonly routingFault?: RoutingFault;
  /** A tombstone's text, or what is wrong with a redirect. */
  readonly note?: string;
}

type Step =
  | { readonly outcome: 'found'; readonly name: string; readonly path: string | null; readonly actionPlugin?: string }
  | { readonly outcome: 'redirect'; readonly name: string; readonly target: string }
  | { readonly outcome: 'removed' | 'absent'; readonly name: string | null; readonly note?: string };

type Lookup = Step & { readonly redirects: string[]; readonly deprecations: string[] };

/** Ansible acts on these itself, before it looks for any plugin. */
const ENGINE_ACTIONS = /^(ansible\.(builtin|legacy)\.)?(meta|include|(include|import)_(tasks|role))$/;

/** Mirrors ansible-core's `ModuleArgsParser`: an action plugin of the name goes before the module. */
export function resolveAction(sources: PluginSources, action: string, search: readonly string[]): Resolution {
  const unresolved = { module: null, reportedAs: null, path: null, redirects: [], deprecations: [] };
  if (isTemplate(action)) return { ...unresolved, failure: 'templated-action' };
  const name = ENGINE_ACTIONS.test(action) ? `ansible.builtin.${action.split('.').at(-1)}` : action;

  const module = lookUp(sources, 'modules', name, search);
  const routedPlugin = module.outcome === 'found' ? module.actionPlugin : undefined;
  const named = reportsActionPlugin(sources.core.release) && routedPlugin;
  const plugin = lookUp(sources, 'action', named || name, search);
  const removed = [module, plugin].find((lookup) => lookup.outcome === 'removed');
  // A module that was redirected to a missing name is not saved by a shared action plugin.
  const best =
    removed ??
    (module.outcome === 'found' || module.redirects.length > 0 || plugin.outcome !== 'found' ? module : plugin);
  const followed = { redirects: best.redirects, deprecations: best.deprecations };

  if (best.outcome === 'found') {
    const reportedAs = plugin.outcome === 'found' ? plugin.name : best.name;
    const fqcn = isFqcn(best.name) ? best.name : `ansible.legacy.${best.name}`;
    return { module: fqcn, reportedAs, path: best.path, routedPlugin, ...followed };
  }
  const failed = { ...unresolved, ...followed, module: best.name, note: 'note' in best ? best.note : undefined };
  if (removed) return { ...failed, failure: 'module-removed' };
  const wanted = best.name === null ? search : [splitFqcn(best.name)[0]];
  const missingCollection = wanted.find((each) => !isCorePrefix(each) && !sources.collections.get(each));
  // ansible-core sends `ec2_instance` to community.aws, which sends it to amazon.aws. Without the first the task
  // fails, but the module that it means is known.
  const movedOn =
    missingCollection && best.redirects.at(-1)?.startsWith('ansible.builtin.') && sources.core.movedOn(best.name ?? '');
  if (movedOn) return { ...failed, module: movedOn, failure: 'collection-missing', missingCollection };
  const reportedAs = plugin.outcome === 'found' ? plugin.name : null;
  // A short name is blamed on a broken collection only if that has a module or a route of the name.
  const mayHold = (each: string): boolean => {
    const home = sources.collections.get(each);
    return best.name !== null || (home?.plugin('modules', name) ?? home?.route('modules', name)) !== undefined;
  };
  const [routingFault] = wanted.filter(mayHold).flatMap((each) => faultOf(sources, each) ?? []);
  if (routingFault) return { ...failed, reportedAs, failure: 'collection-broken', routingFault };
  return {
    ...failed,
    reportedAs,
    failure: missingCollection ? 'collection-missing' : 'module-missing',
    missingCollection,
  };
}

function faultOf({ collections, core }: PluginSources, collection: string): RoutingFault | undefined {
  const fault = isCorePrefix(collection) ? undefined : collections.get(collection)?.routingFault;
  return fault && holdsOn(fault, core.release) ? fault : undefined;
}

export function isCorePrefix(collection: string): boolean {
  return collection === 'ansible.builtin' || collection === 'ansible.legacy';
}

function lookUp(sources: PluginSources, type: PluginType, start: string, search: readonly string[]): Lookup {
  const followed = { redirects: [] as string[], deprecations: [] as string[] };
  let step = lookUpOnce(sources, type, start, search, followed.deprecations);
  while (step.outcome === 'redirect') {
    const { name, target } = step;
    followed.redirects.push(name);
    if (!isFqcn(target)) step = { outcome: 'absent', name, note: `It redirects to ${target}, which is not an FQCN.` };
    else if (followed.redirects.includes(target))
      step = { outcome: 'absent', name, note: 'Its redirects form a loop.' };
    else step = lookUpOnce(sources, type, target, [], followed.deprecations);
  }
  return { ...step, ...followed };
}

function lookUpOnce(
  sources: PluginSources,
  type: PluginType,
  name: string,
  search: readonly string[],
  notices: string[],
): Step {
  const qualified = isFqcn(name);
  const prefixes = search.length > 0 ? search : ['ansible.legacy'];
  const candidates = qualified ? [splitFqcn(name)] : prefixes.map((prefix) => [prefix, name] as const);
  for (const [collection, short] of candidates) {
    const step =
      collection === 'ansible.legacy'
        ? inLegacy(sources, type, short, notices)
        : inCollection(sources, type, collection, short, notices);
    if (step && (qualified || !name.includes('.') || collection === 'ansible.legacy')) return step;
  }
  return { outcome: 'absent', name: qualified ? name : null };
}

/** Local folders first, then the builtins, and only then ansible-core's routing. */
function inLegacy(sources: PluginSources, type: PluginType, name: string, notices: string[]): Step | undefined {
  const path = sources.localPlugin(type, name);
  if (path) return { outcome: 'found', name, path };
  if (name.includes('.')) return undefined;
  if (sources.core.plugin(type, name) === null)
    return { outcome: 'found', name: `ansible.builtin.${name}`, path: null };
  const deprecated = sources.localPlugin(type, `_${name}`);
  if (deprecated) return { outcome: 'found', name: `_${name}`, path: deprecated };
  return inCollection(sources, type, 'ansible.builtin', name, notices);
}

/** Routing goes before the files: a redirect or tombstone hides a plugin of the same name. */
function inCollection(
  sources: PluginSources,
  type: PluginType,
  collection: string,
  short: string,
  notices: string[],
): Step | undefined {
  const home = collection === 'ansible.builtin' ? sources.core : sources.collections.get(collection);
  const name = `${collection}.${short}`;
  // The routes of a broken collection are read too, since that reports the errors of their file.
  const route = home?.route(type, short);
  if (faultOf(sources, collection)) return undefined;
  if (route?.tombstone !== undefined) return { outcome: 'removed', name, note: route.tombstone };
  if (route?.deprecation !== undefined) notices.push(`${name} is deprecated. ${route.deprecation}`.trim());
  if (route?.redirect) return { outcome: 'redirect', name, target: route.redirect };
  const path = home?.plugin(type, short);
  return path === undefined ? undefined : { outcome: 'found', name, path, actionPlugin: route?.actionPlugin };
}
