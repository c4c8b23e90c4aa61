export type PluginType = 'modules' | 'action';

/** One entry of `plugin_routing`. */
export interface Route {
  readonly redirect?: string;
  readonly actionPlugin?: string;
  /** The warning text, which may be empty. */
  readonly deprecation?: string;
  readonly tombstone?: string;
}

/** A collection as the resolver sees it. ansible-core's own plugins are one too. */
export interface PluginHome {
  route(type: PluginType, name: string): Route | undefined;
  /** The plugin's file; null for a builtin, whose file we do not need; undefined if there is no such plugin. */
  plugin(type: PluginType, name: string): string | null | undefined;
  pluginNames(type: PluginType): string[];
}

const NEVER_A_MODULE = /(\.(pyc|pyo|swp|bak|rpm|md|txt|rst|ya?ml|ini)|~|^__init__\.py)$/;

/** The plugin that a file provides. A module may be in any language; an action plugin is Python. */
export function pluginNameOf(type: PluginType, fileName: string): string | undefined {
  if (NEVER_A_MODULE.test(fileName) || fileName.startsWith('.')) return undefined;
  if (type === 'action' && !fileName.endsWith('.py')) return undefined;
  return fileName.replace(/\.[^.]*$/, '');
}

export function isFqcn(name: string): boolean {
  return /^\w+(\.\w+){2,}$/.test(name);
}

/** Splits `acme.cloud.vm` into its collection and the rest. */
export function splitFqcn(fqcn: string): [collection: string, rest: string] {
  const end = fqcn.indexOf('.', fqcn.indexOf('.') + 1);
  return [fqcn.slice(0, end), fqcn.slice(end + 1)];
}
