// The public API. Whatever is exported here keeps working in every later release.
export { scan, type ScanOptions, type ScanResult } from './api/scan.js';
export { cover, type CoverOptions } from './api/cover.js';
export type { CoverReport } from './coverage/cover/cover-report.js';
export type {
  AfterCover,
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
  TaskVerdict,
  Verdict,
} from './coverage/types.js';
export type { Need, NeedKind } from './catalog/modules/need/judge.js';
export { apply } from './api/apply.js';
export { replay, type ReplayOptions } from './api/replay.js';
export type {
  ControllerJobOptions,
  FetchOptions,
  InstallOptions,
  JobOptions,
  SampleOptions,
  SourceOptions,
  TagOptions,
  VariableOptions,
} from './api/options.js';
export type { NodesReport } from './coverage/replay/nodes-report.js';
export { check, type CheckOptions, type Selection } from './api/check.js';
export type { CheckResult, TrackedFinding } from './rules/check-report.js';
export { testRule } from './api/test-rule.js';
export type {
  CheckReport,
  FileNode,
  Finding,
  Fix,
  QueryFileNode,
  QueryNode,
  ReportOptions,
  Rule,
  RuleContext,
  RuleNode,
} from './rules/types.js';
export { variables, type VariablesOptions } from './api/variables.js';
export type { VariableUse, VariablesReport } from './calls/flow/variables-report.js';
export type { TaskContext, VariableDefinition, VariableInScope } from './calls/flow/task-context.js';
export { generate, type GenerateOptions, type GenerateResult } from './api/generate.js';
export { buildIndex } from './api/build-index.js';
export { dataset, type DatasetOptions, type DatasetResult, type LintOptions } from './api/dataset.js';
export { batch, type BatchOptions } from './api/batch.js';
export type { AcceptedTask, Fleet, FleetSource } from './coverage/fleet.js';
export { controller, type ControllerOptions } from './api/controller.js';
export type { ControllerSummary, ProjectRow, TemplateRow } from './coverage/controller/types.js';
export type { AlsoHost, JobCheck, JobRow, NodeCount, NodeFigures } from './coverage/count/types.js';
export type { Json, JsonObject } from './base/json.js';
export type { Limits } from './base/limits.js';
export type { VariableKind } from './variables/precedence.js';
export type { EdgeKind } from './calls/call.js';
export type { DataFileKind } from './calls/visit.js';
export type { ModuleDocs, OptionSpec, ReturnSpec, Specs } from './catalog/modules/docs.js';
export type { InferredShape } from './catalog/modules/results/inferred-shape.js';
export type { Requirement } from './content/requirements.js';
export type { Consequence } from './awx/drop-records.js';
export type { NodeRow } from './awx/node-table.js';
export type { NameChange, NameChanges, Renaming } from './coverage/cover/name-changes.js';
export type { CheckCause } from './awx/controller/check-cause.js';
export type { Loss } from './coverage/replay/losses.js';
export type { ComparedNode, NodeChanges } from './coverage/replay/node-changes.js';
export type { Fingerprint } from './rules/fingerprints.js';
export type { RunOptions } from './api/batch/run.js';
export type { ResultOptions } from './api/batch/workers.js';
export type { CountOptions } from './api/count/count.js';
export type { CollectionIndex, FileTexts, IndexedCollection, IndexedModule } from './catalog/sources/index-format.js';
export type { CallGraph, GraphAttributes, GraphEdge, GraphNode, TaskNode, WrittenNode } from './graph/types.js';
export type { Diagnostic, Severity } from './base/diagnostics.js';
export { PlaygraphError } from './base/errors.js';
export type { SourceInfo, TextSource } from './source/open.js';
export type { PlaybookReach, ReachedFile } from './graph/project-reach.js';
export type { Reaching, ReachingPlaybook } from './graph/types.js';
