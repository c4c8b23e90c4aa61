// What a file of src/queries/shipped holds. docs/data.md explains each key.
import type { JsonObject } from '../../base/json.js';
import type { DocumentOptions } from '../../calls/arguments/request.js';
import type { DeviceOptions } from './device-query.js';

interface ShippedKind {
  readonly type?: string;
  readonly name?: string;
  readonly identity?: string;
  /** In addition to the file's. */
  readonly facts?: Readonly<Record<string, string>>;
  /** What its ids are unique within, if not everywhere. `true` stands for the file's `installation`. */
  readonly local?: true | Installation;
  /** Whether each deployment makes a new one, with a new id. */
  readonly 'short-lived'?: boolean;
}

export interface ShippedEntry {
  readonly modules: readonly string[];
  readonly versions?: string;
  readonly type?: string;
  /** By kind of resource. */
  readonly find: Readonly<Record<string, string>>;
  readonly sample: JsonObject;
  readonly blank?: JsonObject;
  /** Whether the modules only list, where their names do not tell. */
  readonly lists?: boolean;
}

/** With a `type`, the modules get a query that counts the device. */
export interface ShippedDevice extends DeviceOptions, Partial<Omit<ShippedEntry, 'find' | 'lists'>> {
  readonly modules: readonly string[];
}

/** What the ids of `local` kinds are unique within, and the options that name one. */
export interface Installation {
  readonly called: string;
  readonly options: readonly string[];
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
  /** The collection that this one is under another name. */
  readonly 'same-as'?: string;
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
  readonly devices?: readonly ShippedDevice[];
  readonly installation?: Installation;
  /** Whether the platform takes ids that differ only in letter case for the same. */
  readonly 'ignores-case'?: boolean;
  /** Why the collection's own wildcard is switched off for modules that touch or name no node. */
  readonly 'wildcard-overcounts'?: string;
  readonly unnamed?: readonly Decision[];
  readonly 'no-node'?: readonly Decision[];
}
