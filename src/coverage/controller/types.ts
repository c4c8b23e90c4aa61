import type { NodeCount, NodeFigures } from '../count/types.js';
import type { Fleet } from '../fleet.js';
import type { Summary } from '../types.js';

/** A job template, and how much of its work AWX will count. */
export interface TemplateRow {
  readonly name: string;
  /** Null in an export. */
  readonly id: number | null;
  readonly organization: string | null;
  readonly project: string | null;
  readonly playbook: string;
  /** Null for the repository's default. */
  readonly branch: string | null;
  /** The commit that was scanned. */
  readonly commit: string | null;
  /** Its execution environment's image or, where that is not known, its name. Null if neither is. */
  readonly image: string | null;
  /** Its jobs that ended in the last 30 days. Null when that is not known, as in an export. */
  readonly jobs: number | null;
  /** With `count`, the distinct nodes of its jobs in the period. */
  readonly nodes?: NodeFigures;
  readonly status: 'ok' | 'failed';
  readonly cause: string | null;
  /** `partly`: some of its tasks are covered, and some are known not to be. */
  readonly verdict: 'covered' | 'partly' | 'uncovered' | 'unknown' | 'exempt';
  readonly summary: Summary | null;
  /** What the verdict rests on, or leaves out. */
  readonly notes: readonly string[];
  /** The collections that a job takes from the project's requirements, and that were not fetched. */
  readonly unfetched: readonly string[];
  /** Its folder, from the output. */
  readonly folder: string;
}

/** How to write the missing queries of one project, at one branch. */
export interface ProjectRow {
  readonly name: string;
  readonly organization: string | null;
  readonly branch: string | null;
  readonly templates: number;
  readonly jobs: number | null;
  /** The modules of its templates that would get a query. */
  readonly modules: readonly string[];
  /** Makes the folder that the commands name. Null when that was given. */
  readonly clone: string | null;
  /** A `cover` for each image that its templates run in. */
  readonly commands: readonly string[];
}

/** A controller's `summary.json`. Each of its `sources` is a template, so a task counts once for each that runs it. */
export interface ControllerSummary extends Fleet {
  readonly controller: {
    /** The host, or the export. */
    readonly location: string;
    /** Whether it counts indirect nodes at all. */
    readonly counting: { readonly state: 'on' | 'off' | 'unknown'; readonly because: string };
    readonly notes: readonly string[];
  };
  /** Only with `count`. */
  readonly nodes?: NodeCount;
  /** Most jobs first, as are the other lists. With `count`, the templates and modules with most nodes come first. */
  readonly templates: readonly TemplateRow[];
  readonly modules: readonly (Fleet['modules'][number] & {
    readonly templates: number;
    readonly jobs: number | null;
    /** With `count`, the nodes that its query would add. */
    readonly nodes?: number;
  })[];
  readonly projects: readonly ProjectRow[];
  /** The execution environments whose collections were not given. */
  readonly missingImages: readonly {
    /** What `--image` takes. */
    readonly name: string;
    readonly image: string | null;
    readonly templates: number;
    readonly jobs: number | null;
  }[];
}
