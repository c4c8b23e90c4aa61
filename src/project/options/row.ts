// What a row of the options' table says, and the ways to combine rows.
import { isList, type Values, type ValueType } from './value-types.js';

export interface Row<Type extends ValueType = ValueType> {
  readonly type: Type;
  /** Its flag, as commander writes it. An option without one is only for the library or the config. */
  readonly flag?: string;
  /** A closing `(default: …)` becomes a column of its own in docs/options.md. */
  readonly help?: string;
  /** The environment variable that its default comes from. */
  readonly env?: string;
  /** The heading in `--help`. A command's own options have none. */
  readonly heading?: string;
  readonly choices?: readonly string[];
  /** The options that can't be given with it. */
  readonly conflicts?: readonly string[];
}

export type Table = Readonly<Record<string, Row>>;

/** The options of a table as a caller gives them. */
export type Given<T extends Table> = { readonly [Key in keyof T]?: Values[T[Key]['type']] };

/** The same, with an empty list in place of each list that was not given. */
export type Filled<T extends Table> = {
  readonly [Key in keyof T]:
    Values[T[Key]['type']] | (Values[T[Key]['type']] extends readonly unknown[] ? never : undefined);
};

export function row<Type extends ValueType>(type: Type, flag?: string, help?: string): Row<Type> {
  return { type, flag, help };
}

export function under<T extends Table>(heading: string, table: T): T {
  return Object.fromEntries(Object.entries(table).map(([key, each]) => [key, { ...each, heading }])) as Table as T;
}

/** The entries that have a value. Null stands for an option that was left out, as undefined does. */
export function givenIn(options: unknown): [string, unknown][] {
  return Object.entries(options ?? {}).filter(([, value]) => value !== undefined && value !== null);
}

/** Those of the options that the table has. */
export function takenBy<T extends Table>(table: T, options: object): Given<T> {
  return Object.fromEntries(givenIn(options).filter(([key]) => Object.hasOwn(table, key))) as Given<T>;
}

export function filled<T extends Table>(table: T, options: object): Filled<T> {
  const empty = Object.entries(table).flatMap(([key, { type }]) => (isList(type) ? [[key, []] as const] : []));
  return { ...Object.fromEntries(empty), ...takenBy(table, options) };
}

/** `--inventory` for `-i, --inventory <path>`. */
export function longFlagOf(each: Row | undefined): string | undefined {
  return each?.flag?.match(/--[\w-]+/)?.[0];
}
