import type { Changes } from '../coverage/baseline.js';
import type { Coverage, Summary } from '../coverage/types.js';
import type { FileGraphNode } from '../graph/file-graph.js';
import { count, figure } from './terminal.js';

/** What the formats of `scan` are made from. */
export interface CoverageView {
  readonly coverage: Coverage;
  readonly changes?: Changes;
  /** What a CSV has one row for. */
  readonly by?: 'task' | 'module';
  outline(): FileGraphNode[];
}

export function headlineOf({ tasks, covered, exempt, percent }: Summary): string {
  if (percent === null) return tasks === 0 ? 'No tasks were found.' : 'No task needs a query: all are exempt.';
  return `${percent}% covered: AWX will see ${figure(covered)} of the ${count(tasks - exempt, 'task that needs', 'tasks that need')} a query.`;
}
