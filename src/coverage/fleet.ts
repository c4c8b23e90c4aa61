import type { Summary } from './types.js';

/** One source of a batch. Its figures are null if it failed. */
export interface FleetSource {
  readonly name: string;
  /** Its folder, from the batch's output. */
  readonly folder: string;
  readonly location: string;
  readonly commit: string | null;
  readonly status: 'ok' | 'failed';
  readonly cause: string | null;
  readonly summary: Summary | null;
  /** The nodes of its graph, by type. */
  readonly objects: Readonly<Record<string, number>> | null;
  /** The number of its diagnostics that are errors: tasks may be missing from its figures. */
  readonly errors: number | null;
}

/** A batch's `summary.json`. */
export interface Fleet {
  readonly format: 'playgraph-batch';
  readonly version: 1;
  /** Which part of the list this is, as `I/N`. Null for all of it. */
  readonly shard: string | null;
  readonly totals: Summary & {
    readonly sources: number;
    readonly ok: number;
    readonly failed: number;
    readonly objects: Readonly<Record<string, number>>;
  };
  readonly sources: readonly FleetSource[];
  /** The uncovered modules, by the repositories and then the tasks that one new query would cover. */
  readonly modules: readonly { readonly fqcn: string; readonly repositories: number; readonly tasks: number }[];
}
