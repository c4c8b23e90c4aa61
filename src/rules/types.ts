import type { Diagnostic, Severity } from '../base/diagnostics.js';
import type { JsonObject } from '../base/json.js';
import type { TaskContext } from '../calls/flow/task-context.js';
import type { OptionSpec, Specs } from '../catalog/modules/docs.js';
import type { CallGraph, GraphNode } from '../graph/types.js';
import type { SourceInfo } from '../source/open.js';

/** A query file, or a file that looks meant as one. */
export type QueryFileNode = { type: 'queryfile'; name: string; file: string };

/** One key of a query file. Its `id` is that key. */
export type QueryNode = { type: 'query'; name: string; file: string; line: number; query: string | null };

/** A YAML file of the source that Ansible reads. */
export type FileNode = {
  type: 'file';
  name: string;
  file: string;
  kind: 'playbook' | 'tasks' | 'variables';
  lines: readonly string[];
};

/** Replaces `find`, which must stand exactly once on the line. */
export interface Fix {
  readonly line: number;
  readonly find: string;
  readonly replace: string;
}

/** What a rule looks at. */
export type RuleNode = (GraphNode | FileNode | QueryFileNode | QueryNode) & { readonly id: string };

export interface ReportOptions {
  /** By default the node's. */
  readonly file?: string;
  readonly line?: number;
  /** Lowers or raises the rule's own for this finding. */
  readonly severity?: Severity;
  /**
   * The names that tell this finding from the rule's others in the same task, query or file, such as an option's. A
   * baseline compares them, and not the message.
   */
  readonly about?: readonly string[];
  /** What `--fix` may do in the finding's file. */
  readonly fix?: Fix;
  /** Goes into the JSON as it is. */
  readonly details?: JsonObject;
}

export interface RuleContext<Node extends RuleNode = RuleNode> {
  readonly node: Node;
  readonly graph: CallGraph;
  /** A task's arguments, with aliases turned into the options that they stand for. Empty for another node. */
  readonly arguments: JsonObject;
  /** The options that a task's module documents, by name. Null for another node, or if they are not all known. */
  readonly options: Specs<OptionSpec> | null;
  /** The node's callers and variables, by the shortest way from a playbook. */
  readonly callers: TaskContext['callers'];
  readonly variables: TaskContext['variables'];
  /** What rules have noted on this node. */
  readonly annotations: Readonly<Record<string, unknown>>;
  annotationsOf(id: string): Readonly<Record<string, unknown>>;
  annotate(key: string, value: unknown): void;
  report(message: string, options?: ReportOptions): void;
  /** Records that this node could not be judged. */
  skip(reason: string): void;
  /** Ends the whole run after this node. */
  stop(reason: string): void;
}

/** `Type` names the nodes that `match` lets through, so that `check` need not test for them again. */
export interface Rule<Type extends RuleNode['type'] = RuleNode['type']> {
  readonly id: string;
  readonly description: string;
  /** By default `warning`. */
  readonly severity?: Severity;
  readonly tags?: readonly string[];
  /** The rules that must have seen every node first. One that was not chosen runs without reporting. */
  readonly needs?: readonly string[];
  /** Whether `check` is to see this node. By default it sees all. */
  match?(context: RuleContext): boolean;
  check(context: RuleContext<RuleNode & { readonly type: Type }>): void | Promise<void>;
}

export interface Finding {
  readonly rule: string;
  readonly severity: Severity;
  readonly file: string;
  readonly line: number;
  /** A query's key or a node's id. */
  readonly subject: string;
  readonly message: string;
  /** What a baseline knows it by. Only a custom rule may leave it out. */
  readonly about?: readonly string[];
  readonly details?: JsonObject;
  readonly fix?: Fix;
}

export interface CheckReport {
  readonly format: 'playgraph-findings';
  readonly version: 1;
  readonly source: SourceInfo;
  readonly summary: Readonly<Record<Severity, number>> & { readonly queries: number; readonly tasks: number };
  /** The rules that ran. */
  readonly rules: readonly {
    readonly id: string;
    readonly description: string;
    readonly severity: Severity;
    readonly tags: readonly string[];
  }[];
  readonly findings: readonly Finding[];
  readonly skipped: readonly { readonly rule: string; readonly reason: string; readonly count: number }[];
  readonly stopped: { readonly rule: string; readonly reason: string } | null;
  readonly diagnostics: readonly Diagnostic[];
}
