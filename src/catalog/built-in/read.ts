// The built-in index: facts about public collections, which `bin/built-in-index.js` writes. It holds none of their text.
import { existsSync } from 'node:fs';
import { remember } from '../../base/maps.js';
import { packagePath, packageText } from '../../base/package.js';
import type { Need } from '../modules/need/judge.js';
import { splitFqcn, type PluginType } from '../plugins.js';

/** The value of `--index` that asks for it. */
export const BUILT_IN = 'built-in';

/** What is known of a collection without reading its own file. */
export interface Listed {
  readonly version: string;
  /** The keys of its query file, each with its line, and whether it has a query. */
  readonly keys?: readonly (readonly [key: string, line: number, hasQuery: boolean])[];
  readonly queryDigest?: string;
}

interface Catalogue {
  /** The release of the `ansible` package that most of the collections are from. */
  readonly package: string;
  /** Those that can be assumed. */
  readonly collections: Readonly<Record<string, Listed>>;
}

export interface CollectionFacts {
  readonly needs: readonly Need[];
  /** Each module as ` name:index`, by the index of its need. One text needs no parsing. */
  readonly modules: string;
  /** The same for old names, and for the modules of earlier versions. */
  readonly others: string;
  /** The names of its action plugins. An asterisk stands for those of all its modules. */
  readonly actions?: readonly string[];
  /** By name, what `meta/runtime.yml` says. A warning is only marked, by an empty text. */
  readonly routing?: Partial<Record<PluginType, Readonly<Record<string, Routed>>>>;
  /** The members of each action group. An asterisk stands for all its modules. */
  readonly groups?: Readonly<Record<string, readonly unknown[]>>;
  readonly dependencies?: readonly string[];
  /** The checksum of the published build's list of files. */
  readonly digest?: string;
  /** playgraph's verdicts, which `queries/recorded.ts` reads. */
  readonly verdicts?: unknown;
}

/** A text alone is a redirect. */
export type Routed = string | { redirect?: string; actionPlugin?: string; deprecation?: ''; tombstone?: '' };

const FOLDER = 'dist/catalog/built-in/data';

let catalogue: Catalogue | undefined;
export const builtInCatalogue = (): Catalogue =>
  (catalogue ??= JSON.parse(packageText(`${FOLDER}/catalogue.json`)) as Catalogue);

export function listedAs(name: string): Listed | undefined {
  const { collections } = builtInCatalogue();
  return Object.hasOwn(collections, name) ? collections[name] : undefined;
}

const facts = new Map<string, CollectionFacts | undefined>();

export function builtInFacts(collection: string): CollectionFacts | undefined {
  return remember(facts, collection, () => {
    const path = `${FOLDER}/${collection}.json`;
    const isThere = /^\w+\.\w+$/.test(collection) && existsSync(packagePath(path));
    return isThere ? (JSON.parse(packageText(path)) as CollectionFacts) : undefined;
  });
}

/** The number that follows a name in a text of ` name:number`. */
export function numberAfter(text: string, name: string): number | undefined {
  const at = text.indexOf(` ${name}:`);
  return at < 0 ? undefined : parseInt(text.slice(at + name.length + 2, at + name.length + 12), 10);
}

/** How a module was judged by its code, when the index was made. */
export function builtInNeed(fqcn: string): Need | undefined {
  const [collection, name] = splitFqcn(fqcn);
  const { needs = [], modules = '', others = '' } = builtInFacts(collection) ?? {};
  return needs[numberAfter(modules, name) ?? numberAfter(others, name) ?? -1];
}
