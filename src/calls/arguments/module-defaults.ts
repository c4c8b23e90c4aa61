// The `module_defaults` in force at a task, as `get_action_args_with_defaults` in ansible-core applies them.
import { memoized } from '../../base/maps.js';
import type { PluginScope } from '../../catalog/plugin-scope.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import { includeOf } from '../../content/include.js';
import { asList, asMapping, type Mapping, type Value } from '../../yaml/values.js';
import { itemsAbove, type WalkContext } from '../walk-context.js';

/** One of the mappings that make up a task's arguments. Its value may be a template. */
export interface Layer {
  readonly value: Value;
  readonly isSure: boolean;
}

/** The defaults for one module or action group, and where they are written. */
export interface DefaultsEntry {
  readonly key: string;
  readonly value: Value;
  readonly place: string;
}

/** An include's own keywords do not reach what it loads. */
function keywordsOf(item: ContentItem): Mapping | undefined {
  if (!('data' in item)) return undefined;
  return isType(item, 'task') && item.isInclude ? includeOf(item)?.passes : item.data;
}

const hasDefaults = (item: ContentItem): item is Extract<ContentItem, { data: Mapping }> =>
  keywordsOf(item)?.has('module_defaults') === true;

const entriesOf = memoized((item: ContentItem): DefaultsEntry[] => {
  const data = keywordsOf(item);
  return asList(data?.get('module_defaults')).flatMap((each) =>
    Array.from(asMapping(each)?.located() ?? [], ([key, value, line]) => ({
      key,
      value,
      place: `${item.path}:${line} ${key}`,
    })),
  );
});

/** The entries of the items that lead here, the nearest first. */
export function defaultsAbove(context: WalkContext): DefaultsEntry[] {
  return itemsAbove(context)
    .filter(hasDefaults)
    .flatMap((item) => entriesOf(item).toReversed());
}

/**
 * The defaults of a module, the strongest first: its own, then those of its groups. A nearer entry replaces a farther
 * one of its key whole. That of a group is not sure if the module may or may not be in it.
 */
export function defaultsOf(resolution: Resolution, entries: readonly DefaultsEntry[], scope: PluginScope): Layer[] {
  const nearest = entries.filter(({ key }, index) => entries.findIndex((each) => each.key === key) === index);
  const own = nearest.find(({ key }) => !key.startsWith('group/') && scope.resolve(key).module === resolution.module);
  const groups = nearest.flatMap(({ key, value }) => {
    const isMember = key.startsWith('group/') && isInGroup(resolution, key.slice('group/'.length), scope);
    return isMember === false ? [] : { value, isSure: isMember === true };
  });
  return [...(own ? [{ value: own.value, isSure: true }] : []), ...groups];
}

/** Undefined if only other collections could tell. A short name is one of Ansible's, which extends those of its name. */
function isInGroup({ module }: Resolution, group: string, scope: PluginScope): boolean | undefined {
  const [collection, name] = splitFqcn(module ?? '');
  const [owner, short] = group.includes('.') ? splitFqcn(group) : ['ansible.builtin', group];
  const groups = scope.collections.get(collection)?.actionGroups;
  if (!groups) return undefined;
  const members = asList(groups.get(short) ?? groups.get(group));
  if (members.includes(name) || members.includes(module))
    return owner === collection || owner === 'ansible.builtin' || undefined;
  const extendsOthers = members.some((each) => typeof each !== 'string');
  return extendsOthers ? undefined : false;
}
