import { join } from 'node:path';
import { cachedFor, remember } from '../base/maps.js';
import type { Files } from '../source/files.js';
import type { Workspace } from '../source/workspace.js';
import type { AnsibleCfg } from './ansible-cfg.js';
import type { AnsibleCore } from './ansible-core.js';
import type { CollectionSet } from './collection-set.js';
import type { Collection } from './collection.js';
import { pluginNameOf, type PluginType } from './plugins.js';
import { resolveAction, type PluginSources, type Resolution } from './resolve-module.js';

export interface ScopeParts {
  /** Tells one `settings` from another. */
  readonly key: string;
  readonly settings: AnsibleCfg;
  /** The checkout that the run starts in, whose own content is written against it. */
  readonly checkout?: Collection;
  /** Playbook folders that have `collections` beside them. */
  readonly playbookFolders: readonly string[];
  /** Playbook and role folders that have `library` or `action_plugins`. */
  readonly pluginFolders: readonly string[];
}

interface ScopeOwner {
  readonly core: AnsibleCore;
  scope(parts: ScopeParts): PluginScope;
}

const LOCAL_FOLDERS: Record<PluginType, string> = { modules: 'library', action: 'action_plugins' };

const hasPlugins = cachedFor((files: Files, folder: string): boolean =>
  Object.values(LOCAL_FOLDERS).some((name) => files.isFolder(files.resolve(folder, name))),
);

/**
 * The plugins and collections that a run has loaded so far. Ansible keeps a playbook's or role's `library` for the
 * rest of the run, so a scope only grows.
 */
export class PluginScope implements PluginSources {
  readonly core: AnsibleCore;
  readonly settings: AnsibleCfg;
  readonly #resolutions = new Map<string, Map<string, Resolution>>();
  readonly #local = new Map<PluginType, Map<string, string>>();
  #last: { search: readonly string[]; known: Map<string, Resolution> } | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly owner: ScopeOwner,
    private readonly parts: ScopeParts,
    readonly collections: CollectionSet,
  ) {
    this.core = owner.core;
    this.settings = parts.settings;
  }

  withPlaybookFolder(folder: string): PluginScope {
    const { parts } = this;
    const { files } = this.workspace;
    const isNew =
      !parts.playbookFolders.includes(folder) &&
      files.isFolder(files.resolve(folder, 'collections/ansible_collections'));
    const scope = isNew ? this.owner.scope({ ...parts, playbookFolders: [...parts.playbookFolders, folder] }) : this;
    return scope.withPluginsOf(folder);
  }

  withPluginsOf(folder: string): PluginScope {
    const { parts } = this;
    if (!hasPlugins(this.workspace.files, folder) || parts.pluginFolders.includes(folder)) return this;
    return this.owner.scope({ ...parts, pluginFolders: [...parts.pluginFolders, folder] });
  }

  /** `search` is the task's `collections` list, complete with its `ansible.legacy` or `ansible.builtin`. */
  resolve(action: string, search: readonly string[] = []): Resolution {
    // The tasks of a file come one after the other, with one list.
    if (this.#last?.search !== search)
      this.#last = { search, known: remember(this.#resolutions, search.join(), () => new Map<string, Resolution>()) };
    return remember(this.#last.known, action, () => resolveAction(this, action, search));
  }

  /** A collection's own modules. A file that routing hides or redirects is none, but those of a broken collection are. */
  modulesOf(collection: Collection): Resolution[] {
    return collection
      .pluginNames('modules')
      .map((name) => this.resolve(`${collection.name}.${name}`))
      .filter(({ failure, redirects }) => (!failure || failure === 'collection-broken') && redirects.length === 0);
  }

  localPlugin(type: PluginType, name: string): string | undefined {
    return remember(this.#local, type, () => this.#localPlugins(type)).get(name);
  }

  #localPlugins(type: PluginType): Map<string, string> {
    const { workspace } = this;
    const { files } = workspace;
    const subfolders = (folder: string): string[] =>
      files
        .names(folder)
        .map((name) => join(folder, name))
        .filter((path) => files.isFolder(path));
    // A configured folder is searched two levels deep; one beside a playbook or in a role is not.
    const configured = this.settings[type].flatMap((folder) => {
      workspace.name(folder, `@${LOCAL_FOLDERS[type]}`);
      return [...subfolders(folder), ...subfolders(folder).flatMap(subfolders), folder];
    });
    const plugins = new Map<string, string>();
    for (const folder of [...this.parts.pluginFolders.map((each) => join(each, LOCAL_FOLDERS[type])), ...configured]) {
      for (const file of files.names(folder)) {
        const name = pluginNameOf(type, file);
        if (!name || !files.isFile(join(folder, file))) continue;
        for (const key of [name, file]) remember(plugins, key, () => join(folder, file));
      }
    }
    return plugins;
  }
}

/** A `collections` keyword as Ansible completes it: the default collection first, and a fallback last. */
export function searchList(names: readonly string[], first: string | undefined, last = 'ansible.legacy'): string[] {
  const list = first === undefined || names.includes(first) ? [...names] : [first, ...names];
  const hasFallback = list.includes('ansible.builtin') || list.includes('ansible.legacy');
  return list.length === 0 || hasFallback ? list : [...list, last];
}
