import type { Summary } from '../../coverage/types.js';
import type { SourceOptions } from '../../graph/project.js';
import type { SampleOptions } from '../dataset/samples.js';

/** The options that decide what a source's folder holds. */
export interface ResultOptions extends SourceOptions, Pick<SampleOptions, 'context' | 'multiTask'> {
  /** Also write each source's samples, as `ftdata.jsonl`. */
  readonly dataset?: boolean;
}

/** One source of the list. */
export interface Entry {
  readonly name: string;
  /** Its folder under `results`. */
  readonly folder: string;
  /** What is shown for it, without credentials. */
  readonly location: string;
  /** A digest of what the list says of it. */
  readonly identity: string;
  readonly source?: string;
  readonly ref?: string;
  readonly license?: string;
  /** For a repository that the list gives file by file: where its lines were put. */
  readonly staged?: string;
  /** Why its line can't be used. */
  readonly fault?: string;
}

/** What a scan of one source found, as far as the fleet's summary needs it. */
export interface Figures {
  readonly commit: string | null;
  readonly summary: Summary;
  readonly objects: Readonly<Record<string, number>>;
  /** The number of its diagnostics that are errors. */
  readonly errors: number;
  /** The uncovered modules, with the tasks that a query would cover. */
  readonly wanted: readonly { readonly fqcn: string; readonly tasks: number }[];
}

export type Outcome = ({ readonly status: 'ok' } & Figures) | { readonly status: 'failed'; readonly cause: string };

/** A source's `metadata.json`. */
export type Metadata = Outcome & {
  readonly format: 'playgraph-source';
  readonly version: 1;
  readonly name: string;
  readonly location: string;
  readonly ref: string | null;
  readonly license: string | null;
  /** Digests that tell a later run whether this result still stands. */
  readonly digests: { readonly source: string; readonly options: string };
};

/** What a source's process is sent. */
export interface Job {
  readonly entry: Entry;
  readonly options: ResultOptions;
  readonly folder: string;
}
