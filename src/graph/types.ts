import type { MultiDirectedGraph } from 'graphology';
import type { Json, JsonObject } from '../base/json.js';
import type { EdgeKind } from '../calls/call.js';
import type { DataFileKind } from '../calls/visit.js';
import type { Requirement } from '../content/requirements.js';

export type GraphEdge = {
  kind: EdgeKind;
  /** The edge's place among those that leave its source, from 0. */
  order: number;
  /** True when the target is one of those that a templated name could mean. */
  possible: boolean;
  /** The key that a step is listed under, such as `rescue` or `handlers`. */
  section?: string;
  /** On an edge to a role: the call runs this entry point, through its `tasks_from` edge, and not `main`. */
  tasksFrom?: string;
  /** The keywords and parameters written on a role entry or a playbook import. */
  keywords?: JsonObject;
  /** On a `variable` edge: what its source sets and its target reads. */
  variables?: string[];
};

export type WrittenNode = {
  name: string | null;
  file: string;
  line: number;
  endLine: number;
  /** The comment lines right above it, without their `#`. */
  comment: string | null;
  /** Its keywords as written. */
  keywords: JsonObject;
  /** Its own tags and those that it inherits from any caller. */
  tags: string[];
  /** Its own `when` conditions, after those that it inherits from every caller. */
  conditions: Json[];
  /** For `no_log`, `become` and their kin, the values in force over all callers. Null stands for "not set". */
  effective: Record<string, Json[]>;
};

export type TaskNode = WrittenNode & {
  type: 'task';
  action: string | null;
  module: string | null;
  arguments: JsonObject;
  loop: { keyword: string; value: Json } | null;
  handler: boolean;
};

export type GraphNode =
  | { type: 'project'; name: string; requirements: Requirement[] }
  | { type: 'collection'; name: string; version: string | null; installed: boolean }
  | { type: 'role'; name: string; file: string; defaults: JsonObject; variables: JsonObject; metadata: JsonObject }
  | { type: 'playbook' | 'taskfile'; name: string; file: string }
  | { type: 'file'; name: string; file: string; kind: DataFileKind }
  | (WrittenNode & { type: 'play' | 'block' })
  | TaskNode
  | { type: 'module'; name: string; fqcn: string; collection: string; file: string | null; found: boolean };

/** A playbook that reaches what was asked about. It is certain to if it is neither `possible` nor `conditional`. */
export type ReachingPlaybook = {
  file: string;
  /** Whether every way there rests on a guess, such as at the value of a variable in a file's name. */
  possible: boolean;
  /** Whether every way without a guess may be skipped: by a condition, an empty loop, a `rescue` or as a handler. */
  conditional: boolean;
};

/** The answer to `--to` and `--changed-since`. */
export type Reaching = {
  playbooks: ReachingPlaybook[];
  /** What was asked about, and no playbook is known to reach. */
  unreached: string[];
};

export type GraphAttributes = { format: 'playgraph-graph'; version: 1 } & Partial<Reaching>;

/** The call graph. Edges point from caller to callee. */
export type CallGraph = MultiDirectedGraph<GraphNode, GraphEdge, GraphAttributes>;
