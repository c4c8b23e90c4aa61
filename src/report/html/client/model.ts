import { groupBy, memoized } from '../../../base/maps.js';
import type { PageData, SourceRow, TaskKind } from '../data.js';
import { itemsIn } from '../runs.js';

export const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;

export interface Task {
  readonly kind: TaskKind;
  readonly file: string;
  readonly line: number;
  readonly name: string;
  readonly caller: string | undefined;
  /** In a batch or a controller, where a task counts once for each source that has it. */
  readonly source?: SourceRow;
}

/** In the order that the data's runs refer to. */
export const stored = data.tasks.map(([file, line, name, kind, caller = -1]): Task => ({
  kind: data.kinds[kind] as TaskKind,
  file: data.texts[file] ?? '',
  line,
  name: data.texts[name] ?? '',
  caller: data.texts[caller],
}));

export const sources = new Map(data.sources?.rows.map((row) => [row.key, row]));

export const tasksOfSource = memoized((source: SourceRow): Task[] =>
  itemsIn(source.tasks ?? [], stored).map((task) => ({ ...task, source })),
);

/** A function that does its work at the first call, since most readers open few of the views. */
export function lazy<T>(make: () => T): () => T {
  const made = memoized(make);
  return () => made(make);
}

export const allTasks = lazy((): readonly Task[] => data.sources?.rows.flatMap(tasksOfSource) ?? stored);
export const tasksByModule = lazy(() => groupBy(allTasks(), ({ kind }) => kind.module));

export const placeOf = ({ file, line }: Task): string => `${file}:${line}`;
export const nameOf = ({ name }: Task): string => name.trim() || '(unnamed)';
export const collectionOf = (module: string | undefined): string => module?.split('.', 2).join('.') ?? 'none';
