import type { SourceOptions } from '../../project/open.js';
import type { SampleOptions } from '../../report/dataset/samples.js';
import type { ListedSource } from '../../source/source-list.js';

/** The options that decide what a source's folder holds. */
export interface ResultOptions extends SourceOptions, Pick<SampleOptions, 'context' | 'multiTask'> {
  /** Also write each source's samples, as `ftdata.jsonl`. */
  readonly dataset?: boolean;
}

/** What a source's process is sent. */
export interface WorkerJob {
  readonly entry: ListedSource;
  readonly options: ResultOptions;
  readonly folder: string;
}
