import type { HeldTask } from '../../coverage/task-paths.js';
import type { Reason, Status } from '../../coverage/types.js';

export interface Box {
  readonly kind:
    | 'playbook'
    | 'role'
    | 'taskfile'
    /** The tasks that a playbook of the first column holds itself. */
    | 'own'
    | 'module'
    /** A name that resolves to no module. */
    | 'unresolved'
    | 'collection'
    /** Stands in the playbooks' column for the tasks that none reaches. */
    | 'unreached'
    /** The roles and files of one folder that have no box of their own. */
    | 'folder'
    | 'more-playbooks'
    | 'more-holders'
    | 'more-modules';
  /** What the report knows it by. */
  readonly key: string;
  readonly name: string;
  /** Only in the last column, where all that a box counts has one status. */
  readonly status?: Status;
  /** If all its tasks have the same, and it says more than the status. */
  readonly reason?: Reason;
  readonly counts: readonly (readonly [Status, number])[];
  readonly total: number;
  /** What it counts. */
  readonly tasks: readonly HeldTask[];
}

/** The tasks of one status that two boxes of neighbouring columns have in common. */
export interface Link {
  readonly from: Box;
  readonly to: Box;
  readonly status: Status;
  readonly possible: boolean;
  readonly amount: number;
  /** Every box on the paths of its tasks. */
  readonly through: ReadonlySet<Box>;
}

export interface Column {
  readonly title: string;
  readonly boxes: readonly Box[];
}

/** What is drawn, before it has a place. It has no columns if nothing needs a query. */
export interface Picture {
  readonly headline: string;
  readonly subject: string;
  /** What the figures count. */
  readonly unit: 'task' | 'module';
  readonly columns: readonly Column[];
  readonly links: readonly Link[];
  readonly notes: readonly string[];
}

/** Whether a box holds what is left over in its column. */
export const isFold = ({ kind }: Box): boolean => kind.startsWith('more-');
