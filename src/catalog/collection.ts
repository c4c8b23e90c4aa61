import { join } from 'node:path';
import { remember, unique } from '../base/maps.js';
import { childOf } from '../base/paths.js';
import type { ContentLoader } from '../content/loader.js';
import { asMapping, asText, dig, Mapping } from '../yaml/values.js';
import { listedManifestOf, type ListedManifest } from './listed-manifest.js';
import { pluginNameOf, type PluginHome, type PluginType, type Route } from './plugins.js';
import { routingFaultOf, type RoutingFault } from './routing-fault.js';

/** A collection's `MANIFEST.json` (built) or `galaxy.yml` (a checkout). */
export function readManifest(loader: ContentLoader, folder: string): Mapping | undefined {
  const { files } = loader.workspace;
  const [built, checkout] = [join(folder, 'MANIFEST.json'), join(folder, 'galaxy.yml')];
  const info = files.isFile(built) ? asMapping(dig(loader.variables(built), 'collection_info')) : undefined;
  return info ?? (files.isFile(checkout) ? loader.variables(checkout) : undefined);
}

/** A collection in a folder. Nothing of it is read before it is needed. */
export class Collection implements PluginHome {
  /** Whether it is not installed, and the built-in index stands in for it. */
  readonly isAssumed: boolean = false;
  readonly #pluginFolders = new Map<string, Map<string, string>>();
  #routing: Mapping | null | undefined;
  #routingFault: [RoutingFault | undefined] | undefined;
  #listed: ListedManifest | undefined;
  #manifest: [Mapping | undefined] | undefined;

  constructor(
    private readonly loader: ContentLoader,
    readonly name: string,
    readonly path: string,
  ) {
    loader.workspace.name(path, `@${name}`);
  }

  get manifest(): Mapping | undefined {
    return (this.#manifest ??= [readManifest(this.loader, this.path)])[0];
  }

  /** Whether `ansible-galaxy` built it, so that it is no checkout that someone is editing. */
  get isPublished(): boolean {
    const built = join(this.path, 'MANIFEST.json');
    return (
      this.loader.workspace.files.isFile(built) && this.loader.variables(built)?.has('file_manifest_file') === true
    );
  }

  /** The release that this is, by which requirements are met and shipped queries are chosen. */
  get version(): string | null {
    return asText(this.manifest?.get('version')) ?? null;
  }

  get actionGroups(): Mapping {
    return asMapping(dig(this.#readRuntime(), 'action_groups')) ?? new Mapping();
  }

  /** What Ansible makes of the manifest when AWX asks for the installed collections. */
  get listed(): ListedManifest {
    return (this.#listed ??= listedManifestOf(this.loader, this.path));
  }

  /** The version that AWX knows, by which it chooses an external query file. Null where it records `*`. */
  get listedVersion(): string | null {
    return this.listed.named?.name === this.name ? this.listed.version : null;
  }

  /** What keeps Ansible from loading the collection, on some release or on all. */
  get routingFault(): RoutingFault | undefined {
    return (this.#routingFault ??= [this.#findRoutingFault()])[0];
  }

  route(type: PluginType | 'doc_fragments', name: string): Route | undefined {
    const entry = asMapping(dig(this.#readRouting(), type, name));
    if (!entry) return undefined;
    const warning = (key: string): string | undefined =>
      entry.get(key) ? (asText(dig(entry, key, 'warning_text'))?.trim() ?? '') : undefined;
    return {
      redirect: asText(entry.get('redirect')),
      actionPlugin: asText(entry.get('action_plugin')),
      deprecation: warning('deprecation'),
      tombstone: warning('tombstone'),
    };
  }

  /** Dots in a name are folders: `cloud.vm` is `plugins/modules/cloud/vm.py`. */
  plugin(type: PluginType, name: string): string | undefined {
    const folders = name.split('.');
    const last = folders.pop() ?? '';
    return this.#pluginsIn(type, folders).get(last);
  }

  pluginNames(type: PluginType, folders: readonly string[] = []): string[] {
    const own = [...this.#pluginsIn(type, folders).keys()].map((name) => [...folders, name].join('.'));
    const entries = this.loader.workspace.files.list(join(this.path, 'plugins', type, ...folders));
    const nested = [...entries].filter(([name, kind]) => kind === 'folder' && name !== '__pycache__');
    return unique([...own, ...nested.flatMap(([name]) => this.pluginNames(type, [...folders, name]))]);
  }

  #pluginsIn(type: PluginType, folders: readonly string[]): Map<string, string> {
    const { files } = this.loader.workspace;
    return remember(this.#pluginFolders, [type, ...folders].join('/'), () => {
      const folder = join(this.path, 'plugins', type, ...folders);
      const plugins = new Map<string, string>();
      // In name order, so that of `vm.ps1` and its docs in `vm.py` the first is the module, as in Ansible.
      for (const [file, kind] of files.list(folder)) {
        const name = pluginNameOf(type, file);
        const path = childOf(folder, file);
        if (name && !plugins.has(name) && (kind === 'file' || files.isFile(path))) plugins.set(name, path);
      }
      return plugins;
    });
  }

  #readRuntime(): Mapping | undefined {
    const path = join(this.path, 'meta', 'runtime.yml');
    return this.loader.workspace.files.isFile(path) ? this.loader.variables(path) : undefined;
  }

  #readRouting(): Mapping | null {
    if (this.#routing === undefined) this.#routing = asMapping(dig(this.#readRuntime(), 'plugin_routing')) ?? null;
    return this.#routing;
  }

  #findRoutingFault(): RoutingFault | undefined {
    const { files } = this.loader.workspace;
    const path = join(this.path, 'meta', 'runtime.yml');
    const place = { collection: this.name, path };
    return files.isFile(path) ? routingFaultOf(this.loader.document(path), files.limits, place) : undefined;
  }
}
