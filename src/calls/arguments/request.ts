// What a later stage wants to know of a task's arguments, and what the walk can tell it.
import type { Resolution } from '../../catalog/resolve-module.js';

/** The options through which a module takes YAML documents, as `k8s` takes manifests. Each lists its aliases too. */
export interface DocumentOptions {
  readonly inline: readonly string[];
  readonly file: readonly string[];
  readonly template: readonly string[];
  /** For each argument, the key of a document that takes its place. */
  readonly keys: Readonly<Record<string, string>>;
}

/** An argument is named with its aliases and its suboption, such as `name|guest` or `provider.server`. */
export interface ArgumentRequest {
  readonly names: readonly string[];
  readonly documents?: DocumentOptions;
  /** Those of `names` that may name the inventory host, and then have `OWN_HOST` in their values. */
  readonly addresses: readonly string[];
}

export const withoutAliases = (name: string): string => name.replace(/\|[^.]*/, '');

export type RequestOf = (resolution: Resolution) => ArgumentRequest | undefined;

export const OWN_HOST = '<inventory host>';

/**
 * The texts that an argument may come to, with null for not given. It is `given` if only that much is known, and
 * `unknown` if not even that.
 */
export type ArgumentValue = readonly (string | null)[] | 'given' | 'unknown';

/** The arguments for one thing that a task works on. A task has one for each loop item and each document. */
export type ArgumentSet = Readonly<Record<string, ArgumentValue>>;
