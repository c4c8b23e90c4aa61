// The sources of a batch or the templates of a controller, with their tasks. One result is in memory at a time.
import { basename } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import type { Fleet, FleetSource, SourceFigures } from '../../coverage/fleet.js';
import type { Coverage } from '../../coverage/types.js';
import { count, plain } from '../terminal.js';
import type { Advice, Link, PackedTask, PageData, SourceRow, Sources } from './data.js';
import { fileUrlOf } from './file-url.js';
import { counted } from './links.js';
import { TaskPacker } from './packed-tasks.js';
import { Pool } from './pool.js';
import { runsOf } from './runs.js';
import { pasteable } from './sections.js';

export interface StoredResult {
  readonly coverage: Coverage;
  readonly wanted: SourceFigures['wanted'];
}

export type ReadResult = (source: FleetSource) => StoredResult;

/** What only a batch, or only a controller, knows of a source. */
export interface Described extends Pick<SourceRow, 'cells' | 'verdict'> {
  readonly name: string;
  readonly fixes: readonly Advice[];
  readonly notes: readonly string[];
}

export interface SourceTable extends Pick<Sources, 'noun' | 'header'> {
  /** In the order of the table. */
  readonly sources: readonly FleetSource[];
  /** There is no coverage if the source failed, or its result can't be read. */
  describe(source: FleetSource, coverage: Coverage | undefined): Described;
}

/** Beyond these a browser would be slow to open the page. The last counts what sources share once. */
export const LIMITS = { withExempt: 50_000, listed: 1_000_000, stored: 100_000 };

export interface PackedSources extends Pick<PageData, 'texts' | 'kinds' | 'tasks'> {
  readonly sources: Sources;
}

export function packSources({ totals }: Fleet, table: SourceTable, read: ReadResult, limits = LIMITS): PackedSources {
  const { noun, header } = table;
  const [packer, tasks, advice] = [new TaskPacker(), new Pool<PackedTask>(), new Pool<Advice>()];
  const hasExempt = totals.tasks <= limits.withExempt;
  let listed = 0;
  const tasksOf = (coverage: Coverage): SourceRow['tasks'] => {
    if (listed >= limits.listed || tasks.values.length >= limits.stored) return undefined;
    const kept = coverage.tasks.filter(({ status, bypass }) => hasExempt || status !== 'exempt' || bypass);
    listed += kept.length;
    return runsOf(packer.pack(coverage, kept).map((task) => tasks.indexOf(task)));
  };
  const rows = table.sources.map((source): SourceRow => {
    const { result, cause } = resultOf(source, read);
    const { name, cells, verdict, fixes, notes } = table.describe(source, result?.coverage);
    return {
      key: basename(source.folder),
      name: plain(name),
      cells: cells.map((cell) => (typeof cell === 'string' ? plain(cell) : cell)),
      summary: source.summary,
      verdict,
      tasks: result && tasksOf(result.coverage),
      wants: result?.wanted.map(({ fqcn }) => packer.textIndex(fqcn)) ?? [],
      fixes: fixes.map((fix) => advice.indexOf(pasteable(fix))),
      notes: [...(cause ? [cause] : []), ...notes].map((text) => advice.indexOf(pasteable({ text }))),
      fileUrl: (result && fileUrlOf(result.coverage.source)) ?? undefined,
    };
  });
  const { length: without } = rows.filter((row) => row.summary && !row.tasks);
  const omissions = [
    ...(hasExempt ? [] : ['the exempt tasks that bypass nothing']),
    ...(without > 0 ? [`the tasks of ${count(without, noun)}`] : []),
  ];
  const leftOut =
    omissions.length > 0
      ? `This page leaves out ${omissions.join(', and ')}. Each ${noun} has all of its tasks in results/NAME/coverage.json.`
      : undefined;
  return {
    sources: { noun, header, rows, advice: advice.values, hasExempt, leftOut },
    tasks: tasks.values,
    texts: packer.texts.values,
    kinds: packer.kinds.values,
  };
}

/** A result that has been damaged since its scan must not cost a long run its summary. */
function resultOf(source: FleetSource, read: ReadResult): { result?: StoredResult; cause?: string | null } {
  if (source.status === 'failed') return { cause: source.cause };
  try {
    return { result: read(source) };
  } catch (error) {
    if (!(error instanceof PlaygraphError)) throw error;
    return { cause: `Its result can't be read. Remove ${source.folder}, and run the command again.` };
  }
}

/** Whether the page has the tasks of every source that was read. */
export const isWhole = ({ rows }: Sources): boolean => rows.every(({ summary, tasks }) => !summary || tasks);

/** A link to the sources that a new query for a module would help. */
export function wantingOf({ sources, texts }: PackedSources): (module: string) => Link {
  const amounts = new Map<string | undefined, number>();
  for (const index of sources.rows.flatMap(({ wants }) => wants))
    amounts.set(texts[index], (amounts.get(texts[index]) ?? 0) + 1);
  return (module) => counted(amounts.get(module) ?? 0, { view: `${sources.noun}s`, wants: module });
}
