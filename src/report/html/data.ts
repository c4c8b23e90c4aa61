import type { Coverage, TaskRow } from '../../coverage/types.js';
import type { OutlineNode } from '../../graph/outline.js';
import type { Fix } from '../scan-view.js';

/** What the page's script is given. It holds no argument and no variable's value. */
export interface ReportData extends Omit<Coverage, 'tasks' | 'playbooks'> {
  /** Tasks share most of their fields, so each is its line, its name, and indexes into `files` and `kinds`. */
  readonly tasks: readonly (readonly [file: number, line: number, name: string | null, kind: number])[];
  readonly files: readonly string[];
  readonly kinds: readonly Omit<TaskRow, 'id' | 'file' | 'line' | 'name' | 'caller'>[];
  readonly playbooks: readonly Pick<Coverage['playbooks'][number], 'file' | 'summary'>[];
  readonly outline: readonly OutlineNode[];
  readonly headline: string;
  readonly fixes: readonly Fix[];
  readonly remedies: Readonly<Record<string, string>>;
  /** What a file's path is appended to for a link to its commit. */
  readonly fileUrl: string | null;
}
