import type { Play } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import type { Task } from '../content/task.js';
import type { Call, CallSite, Definition, Unit } from './call.js';
import type { WalkContext } from './walk-context.js';

/**
 * A file or role as some of its callers enter it. `Calls` joins what all callers lead to, but a visit has only the calls
 * that its own callers' variables and folders give. Callers that can't be told apart share one.
 */
export interface Visit {
  readonly unit: Unit;
  calls: VisitCall[];
  /** Only from a walk that looks for them. */
  reads?: FileRead[];
}

export interface VisitCall {
  readonly site: CallSite;
  readonly call: Call;
  readonly visit: Visit;
}

export type DataFileKind = 'template' | 'defaults' | 'variables' | 'metadata' | 'other';

/** A file that holds no tasks, and the task, block, play or role that reads it. */
export interface FileRead {
  readonly reader: Definition;
  readonly path: string;
  readonly kind: DataFileKind;
  readonly possible: boolean;
  /** The template or the file of variables that names it, if the reader does not do so itself. */
  readonly through?: string;
}

/** Tells a walk which files are read. A scan needs none, so its walk goes without. */
export interface FileReader {
  ofStep(step: Definition, context: WalkContext): FileRead[];
  ofPlay(play: Play, context: WalkContext): FileRead[];
  roleFiles(role: Role, outer: WalkContext, caller: Task | undefined): Omit<FileRead, 'reader'>[];
  ofRole(role: Role, context: WalkContext, own: readonly Omit<FileRead, 'reader'>[]): FileRead[];
}
