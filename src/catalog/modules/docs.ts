import type { Json } from '../../base/json.js';

/** A module's option, without its description. */
export interface OptionSpec {
  readonly type?: string;
  readonly elements?: string;
  readonly required?: boolean;
  readonly default?: Json;
  readonly choices?: readonly Json[];
  readonly aliases?: readonly string[];
  readonly suboptions?: Specs<OptionSpec>;
}

/** An entry of a module's `RETURN`, without its description. */
export interface ReturnSpec {
  readonly type?: string;
  readonly elements?: string;
  readonly returned?: string;
  readonly sample?: Json;
  readonly contains?: Specs<ReturnSpec>;
}

export type Specs<T> = Readonly<Record<string, T>>;

export interface ModuleDocs {
  readonly summary: string | null;
  /** Null when the module has no readable `DOCUMENTATION`. */
  readonly options: Specs<OptionSpec> | null;
  /** Null when the module has no readable `RETURN`. */
  readonly returns: Specs<ReturnSpec> | null;
  /**
   * The words in the code of a module that takes no data from elsewhere, and so can return no other key. Null for any
   * other module: one that passes on an API's answer may return anything.
   */
  readonly vocabulary: readonly string[] | null;
  /** What could not be read, such as a doc fragment of a missing collection. The options may then lack some. */
  readonly gaps: readonly string[];
}

/** Docs whose `returns` follow the module's code. */
export interface MendedDocs extends ModuleDocs {
  /** The keys that were taken out, because the code puts the resource elsewhere. */
  readonly disproved?: readonly string[];
}
