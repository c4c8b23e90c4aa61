import type { Diagnostic } from '../../base/diagnostics.js';
import type { ModuleDocs } from '../modules/docs.js';
import type { Need } from '../modules/need/judge.js';
import type { InferredShape } from '../modules/results/inferred-shape.js';

/** Text by path, with `/`. */
export type FileTexts = Readonly<Record<string, string>>;

export interface IndexedModule extends ModuleDocs {
  readonly name: string;
  readonly file: string;
  /** What its code showed. Absent where the shipped table speaks for it. */
  readonly need?: Need;
  /** What its code and tests show of its result. It is recorded for a collection with a query file. */
  readonly result?: InferredShape;
  /** The options that its code marks `no_log`. Absent when there are none. */
  readonly noLog?: readonly string[];
}

export interface IndexedCollection {
  readonly name: string;
  readonly version: string | null;
  readonly licenses: readonly string[];
  /** SHA-256 over the names and content of its plugins and of `files`. */
  readonly digest: string;
  readonly modules: readonly IndexedModule[];
  readonly roles: readonly string[];
  /** Its manifest, routing, query files, roles and playbooks. An action plugin is there with no text. */
  readonly files: FileTexts;
  /** Its own manifests, if Ansible reads no version from them. They take the place of the one in `files`, which is made up. */
  readonly manifests?: FileTexts;
}

/** A portable record of installed collections. */
export interface CollectionIndex {
  readonly format: 'playgraph-index';
  readonly version: 1;
  /** The release that an image, an option or the config gave, if any. */
  readonly ansibleCore: string | null;
  readonly collections: readonly IndexedCollection[];
  /** The files of installed standalone roles. */
  readonly roles: FileTexts;
  readonly externalQueries: FileTexts;
  /** The manifests of the odd folders that no name resolves to, which AWX lists all the same, by path from `ansible_collections`. */
  readonly strays?: FileTexts;
  readonly diagnostics: readonly Diagnostic[];
}
