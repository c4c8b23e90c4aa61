// The queries and decisions that playgraph ships, one file a collection. docs/architecture.md has the format.
import { existsSync, readdirSync } from 'node:fs';
import type { JsonObject } from '../../base/json.js';
import { remember } from '../../base/maps.js';
import { packagePath, packageText } from '../../base/package.js';
import type { DocumentOptions } from '../../calls/arguments/request.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { parseYaml } from '../../yaml/parse.js';
import { toExactJson } from '../../yaml/values.js';

interface ShippedKind {
  readonly type?: string;
  readonly name?: string;
  readonly identity?: string;
}

export interface ShippedEntry {
  readonly modules: readonly string[];
  readonly versions?: string;
  readonly type?: string;
  /** By kind of resource. */
  readonly find: Readonly<Record<string, string>>;
  readonly sample: JsonObject;
  readonly blank?: JsonObject;
}

interface Decision {
  readonly because: string;
  readonly modules: readonly string[];
}

/** What a module's result holds if it is given certain arguments. */
export interface TaskRule {
  readonly modules?: readonly string[];
  readonly versions?: string;
  readonly when?: Readonly<Record<string, string | boolean | null | readonly (string | boolean | null)[]>>;
  readonly gives: 'node' | 'no-node' | 'unnamed' | 'invocation' | 'varies';
  readonly because?: string;
  readonly result?: JsonObject;
}

export interface ShippedFile {
  readonly versions?: string;
  /** The collection whose facts, definitions and kinds this one shares. */
  readonly extends?: string;
  readonly facts?: Readonly<Record<string, string>>;
  readonly defs?: Readonly<Record<string, string>>;
  readonly kinds?: Readonly<Record<string, ShippedKind>>;
  /** Types outside the taxonomy that the collection's own queries give. */
  readonly 'published-types'?: readonly string[];
  readonly queries?: readonly ShippedEntry[];
  readonly ran?: readonly {
    readonly versions: string;
    readonly against: string;
    readonly modules: readonly string[];
  }[];
  readonly tasks?: readonly TaskRule[];
  readonly documents?: readonly (DocumentOptions & { readonly modules: readonly string[] })[];
  /** The options that name the device on which modules work. */
  readonly devices?: readonly { readonly modules: readonly string[]; readonly options: readonly string[] }[];
  readonly unnamed?: readonly Decision[];
  readonly 'no-node'?: readonly Decision[];
}

const files = new Map<string, ShippedFile>();

export function shippedFile(collection: string): ShippedFile {
  return remember(files, collection, () => {
    const path = `dist/queries/shipped/${collection}.yml`;
    if (!/^\w+\.\w+$/.test(collection) || !existsSync(packagePath(path))) return {};
    const own = toExactJson(parseYaml(packageText(path)).value) as ShippedFile;
    const { facts, defs, kinds, 'published-types': types } = own.extends === undefined ? {} : shippedFile(own.extends);
    return {
      'published-types': types,
      ...own,
      facts: { ...facts, ...own.facts },
      defs: { ...defs, ...own.defs },
      kinds: { ...kinds, ...own.kinds },
    };
  });
}

const families = new Map<string, string[]>();

/** A collection, and those that share its kinds. Only these are parsed. */
export function collectionsExtending(base: string): string[] {
  return remember(families, base, () => [
    base,
    ...readdirSync(packagePath('dist/queries/shipped'))
      .filter(
        (name) => name.endsWith('.yml') && packageText(`dist/queries/shipped/${name}`).includes(`extends: ${base}\n`),
      )
      .sort()
      .map((name) => name.replace(/\.yml$/, '')),
  ]);
}

function decided(list: 'no-node' | 'unnamed', fqcn: string): string | undefined {
  const [collection, name] = splitFqcn(fqcn);
  return shippedFile(collection)[list]?.find(({ modules }) => modules.includes(name))?.because;
}

/** Why a module touches no node, if that was decided. */
export const shippedNoNode = (fqcn: string): string | undefined => decided('no-node', fqcn);

/** Why no query can count a module that does work on a node, if that was decided. */
export const shippedUnnamed = (fqcn: string): string | undefined => decided('unnamed', fqcn);
