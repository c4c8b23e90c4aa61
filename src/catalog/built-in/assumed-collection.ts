import { join, resolve } from 'node:path';
import type { ContentLoader } from '../../content/loader.js';
import { parseYaml } from '../../yaml/parse.js';
import { asMapping, Mapping } from '../../yaml/values.js';
import { Collection } from '../collection.js';
import type { ListedManifest } from '../listed-manifest.js';
import type { PluginType, Route } from '../plugins.js';
import { builtInFacts, numberAfter, type CollectionFacts, type Listed } from './read.js';

const mappingOf = (data: object): Mapping => asMapping(parseYaml(JSON.stringify(data)).value) ?? new Mapping();

/** A collection that is not installed, as the built-in index knows it. Its paths lead to no file, and it has no roles. */
export class AssumedCollection extends Collection {
  override readonly isAssumed = true;
  #groups: Mapping | undefined;

  constructor(
    loader: ContentLoader,
    name: string,
    private readonly known: Listed,
  ) {
    super(loader, name, resolve('/<built-in>', name));
  }

  get #facts(): CollectionFacts {
    return builtInFacts(this.name) as CollectionFacts;
  }

  override get manifest(): Mapping {
    return mappingOf({ dependencies: Object.fromEntries(this.#facts.dependencies?.map((name) => [name, '*']) ?? []) });
  }

  override get isPublished(): boolean {
    return true;
  }

  override get version(): string {
    return this.known.version;
  }

  override get listed(): ListedManifest {
    return { path: this.path, named: { name: this.name, line: 1 }, version: this.version };
  }

  override get actionGroups(): Mapping {
    const groups = Object.entries(this.#facts.groups ?? {});
    return (this.#groups ??= mappingOf(
      Object.fromEntries(groups.map(([group, members]) => [group, this.#expanded(members)])),
    ));
  }

  override route(type: PluginType | 'doc_fragments', name: string): Route | undefined {
    const routes = type === 'doc_fragments' ? undefined : this.#facts.routing?.[type];
    const routed = routes && Object.hasOwn(routes, name) ? routes[name] : undefined;
    return typeof routed === 'string' ? { redirect: routed } : routed;
  }

  override plugin(type: PluginType, name: string): string | undefined {
    const { modules, actions = [] } = this.#facts;
    const isModule = numberAfter(modules, name) !== undefined;
    const isThere = type === 'modules' ? isModule : actions.includes(name) || (isModule && actions.includes('*'));
    return isThere ? `${join(this.path, 'plugins', type, ...name.split('.'))}.py` : undefined;
  }

  override pluginNames(type: PluginType): string[] {
    const { modules, actions = [] } = this.#facts;
    return type === 'modules' ? (modules.match(/[^ :]+(?=:)/g) ?? []) : this.#expanded(actions);
  }

  #expanded<T>(names: readonly T[]): (T | string)[] {
    return names.flatMap((name): (T | string)[] => (name === '*' ? this.pluginNames('modules') : [name]));
  }
}
