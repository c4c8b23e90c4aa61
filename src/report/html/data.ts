import type { Coverage, TaskRow } from '../../coverage/types.js';
import type { FileGraphNode } from '../../graph/file-graph.js';
import type { CoverageSections } from '../coverage-sections.js';
import type { Remedy } from '../remedies.js';

/** What the page's script is given. It holds no argument and no variable's value. */
export interface ReportData
  extends
    Omit<Coverage, 'tasks' | 'playbooks'>,
    Pick<CoverageSections, 'headline' | 'caveats' | 'bypasses' | 'toInstall'> {
  /** Tasks share most of their fields, so each is its line, its name, and indexes into `files` and `kinds`. */
  readonly tasks: readonly (readonly [file: number, line: number, name: string | null, kind: number])[];
  readonly files: readonly string[];
  readonly kinds: readonly Omit<TaskRow, 'id' | 'file' | 'line' | 'name' | 'caller'>[];
  readonly playbooks: readonly Pick<Coverage['playbooks'][number], 'file' | 'summary'>[];
  readonly outline: readonly FileGraphNode[];
  readonly fixes: readonly Remedy[];
  readonly remedies: Readonly<Record<string, string>>;
  /** What a file's path is appended to for a link to its commit. */
  readonly fileUrl: string | null;
}
