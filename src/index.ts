// The public API. Whatever is exported here keeps working in every later release.
export { scan, type ScanResult } from './coverage/scan.js';
export type { ScanOptions } from './coverage/cover.js';
export type {
  CollectionRow,
  Coverage,
  ModuleRow,
  PlaybookRow,
  QueryReference,
  Reason,
  Status,
  Summary,
  TaskRow,
} from './coverage/types.js';
export { apply } from './coverage/apply.js';
export { replay } from './coverage/replay.js';
export type { JobOptions } from './coverage/job-queries.js';
export type { NodesReport } from './coverage/nodes-report.js';
export { check, type CheckOptions } from './rules/check.js';
export { testRule } from './rules/test-rule.js';
export type { CheckReport, Finding, Fix, ReportOptions, Rule, RuleContext, RuleNode } from './rules/types.js';
export { variables, type VariablesOptions, type VariablesReport } from './graph/variables-report.js';
export type { TaskContext, VariableDefinition } from './graph/task-context.js';
export { buildIndex } from './export/collection-index.js';
export { dataset, type DatasetOptions, type DatasetResult } from './export/dataset/dataset.js';
export { batch, type BatchOptions } from './export/batch/batch.js';
export type { Fleet } from './coverage/fleet.js';
export type { CollectionIndex } from './catalog/index-file.js';
export type { SourceOptions } from './graph/project.js';
export type { CallGraph, GraphEdge, GraphNode, TaskNode } from './graph/types.js';
export type { Diagnostic } from './source/diagnostics.js';
export { PlaygraphError } from './source/errors.js';
export type { TextSource } from './source/source.js';
