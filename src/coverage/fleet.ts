import { readStored } from '../base/read-stored-json.js';
import type { TemplateFigures } from './controller/template-figures.js';
import type { Summary, TaskRow } from './types.js';

/** A gap that a source's config accepts, with the reason under `accepted`. */
export type AcceptedTask = Required<Pick<TaskRow, 'file' | 'line' | 'name' | 'status' | 'accepted'>>;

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
  /** Left out if there are none. */
  readonly accepted?: readonly AcceptedTask[];
  /** The collections that the built-in index stood in for, with their versions. Left out if there are none. */
  readonly assumed?: Readonly<Record<string, string | null>>;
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

/** What a scan of one source found, as far as the fleet's summary needs it. */
export interface SourceFigures {
  readonly commit: string | null;
  readonly summary: Summary;
  readonly objects: Readonly<Record<string, number>>;
  /** The number of its diagnostics that are errors. */
  readonly errors: number;
  /** The uncovered modules, with the tasks that a query would cover. */
  readonly wanted: readonly { readonly fqcn: string; readonly tasks: number }[];
  /** Left out if there are none. */
  readonly accepted?: readonly AcceptedTask[];
  /** The collections that the built-in index stood in for, with their versions. Left out if there are none. */
  readonly assumed?: Readonly<Record<string, string | null>>;
  /** Only for a controller's job template. */
  readonly template?: TemplateFigures;
}

export type SourceOutcome =
  ({ readonly status: 'ok' } & SourceFigures) | { readonly status: 'failed'; readonly cause: string };

/** A source's `metadata.json`. */
export type SourceMetadata = SourceOutcome & {
  readonly format: 'playgraph-source';
  readonly version: 1;
  readonly name: string;
  readonly location: string;
  readonly ref: string | null;
  readonly license: string | null;
  /** Digests that tell a later run whether this result still stands. */
  readonly digests: { readonly source: string; readonly options: string };
};

/** Reads a source's `metadata.json`, and fills in the fields that the format does not require. */
export function readSourceMetadata(path: string): SourceMetadata {
  const stored = readStored<SourceMetadata>(path, 'source', '');
  if (stored.status !== 'ok') return stored;
  const { summary, template } = stored;
  return {
    ...stored,
    summary: { ...summary, bypassing: summary.bypassing ?? 0 },
    template: template && { ...template, unfetched: template.unfetched ?? [] },
  };
}
