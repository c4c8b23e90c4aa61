// The public API. Whatever is exported here keeps working in every later release.
export { scan, type ScanOptions, type ScanResult } from './api/scan.js';
export { cover, type CoverOptions } from './api/cover.js';
export type { CoverReport } from './coverage/cover/cover-report.js';
export type {
  Bypass,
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
export type { Need, NeedKind } from './catalog/modules/need/judge.js';
export { apply } from './api/apply.js';
export { replay, type ReplayOptions } from './api/replay.js';
export type { JobOptions, SourceOptions } from './api/options.js';
export type { NodesReport } from './coverage/replay/nodes-report.js';
export { check, type CheckOptions } from './api/check.js';
export type { CheckResult, TrackedFinding } from './rules/check-report.js';
export { testRule } from './api/test-rule.js';
export type { CheckReport, Finding, Fix, ReportOptions, Rule, RuleContext, RuleNode } from './rules/types.js';
export { variables, type VariablesOptions } from './api/variables.js';
export type { VariablesReport } from './calls/flow/variables-report.js';
export type { TaskContext, VariableDefinition } from './calls/flow/task-context.js';
export { generate, type GenerateOptions, type GenerateResult } from './api/generate.js';
export { buildIndex } from './api/build-index.js';
export { dataset, type DatasetOptions, type DatasetResult } from './api/dataset.js';
export { batch, type BatchOptions } from './api/batch.js';
export type { Fleet } from './coverage/fleet.js';
export { controller, type ControllerOptions } from './api/controller.js';
export type { ControllerSummary, TemplateRow } from './coverage/controller/types.js';
export type { JobCheck, JobRow, NodeCount, NodeFigures } from './coverage/count/types.js';
export type { CollectionIndex } from './catalog/sources/index-format.js';
export type { CallGraph, GraphEdge, GraphNode, TaskNode } from './graph/types.js';
export type { Diagnostic } from './base/diagnostics.js';
export { PlaygraphError } from './base/errors.js';
export type { TextSource } from './source/open.js';
export type { PlaybookReach, ReachedFile } from './graph/project-reach.js';
export type { Reaching, ReachingPlaybook } from './graph/types.js';
