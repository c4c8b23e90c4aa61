import type { CallGraph, GraphNode } from '../graph/types.js';
import type { Diagnostic, Severity } from '../source/diagnostics.js';
import type { SourceInfo } from '../source/source.js';
import type { JsonObject } from '../yaml/values.js';

/** A query file, or a file that looks meant as one. */
export type QueryFileNode = { type: 'queryfile'; name: string; file: string };

/** One key of a query file. Its `id` is that key. */
export type QueryNode = { type: 'query'; name: string; file: string; line: number; query: string | null };

/** What a rule looks at. */
export type RuleNode = (GraphNode | QueryFileNode | QueryNode) & { readonly id: string };

export interface ReportOptions {
  /** By default the node's. */
  readonly file?: string;
  readonly line?: number;
  /** Lowers or raises the rule's own for this finding. */
  readonly severity?: Severity;
  /** Goes into the JSON as it is. */
  readonly details?: JsonObject;
}

export interface RuleContext<Node extends RuleNode = RuleNode> {
  readonly node: Node;
  readonly graph: CallGraph;
  report(message: string, options?: ReportOptions): void;
}

export interface Rule {
  readonly id: string;
  readonly description: string;
  /** By default `warning`. */
  readonly severity?: Severity;
  readonly tags?: readonly string[];
  /** Whether `check` is to see this node. By default it sees all. */
  match?(context: RuleContext): boolean;
  check(context: RuleContext): void | Promise<void>;
}

export interface Finding {
  readonly rule: string;
  readonly severity: Severity;
  readonly file: string;
  readonly line: number;
  /** A query's key or a node's id. */
  readonly subject: string;
  readonly message: string;
  readonly details?: JsonObject;
}

export interface CheckReport {
  readonly format: 'playgraph-findings';
  readonly version: 1;
  readonly source: SourceInfo;
  readonly summary: Readonly<Record<Severity, number>> & { readonly queries: number; readonly tasks: number };
  readonly findings: readonly Finding[];
  readonly diagnostics: readonly Diagnostic[];
}
