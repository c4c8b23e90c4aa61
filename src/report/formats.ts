import type { Pieces } from '../base/atomic-write.js';
import type { VariablesReport } from '../calls/flow/variables-report.js';
import type { CollectionIndex } from '../catalog/sources/index-format.js';
import type { NodesReport } from '../coverage/replay/nodes-report.js';
import type { TaskPaths } from '../coverage/task-paths.js';
import type { CallGraph } from '../graph/types.js';
import type { CheckResult } from '../rules/check-report.js';
import type { AnyRule } from '../rules/select.js';
import type { CoverResult } from './cover-text.js';
import type { CoverageView } from './coverage-view.js';
import { renderJson } from './json.js';
import type { TextOptions } from './terminal.js';

export interface Format<T> {
  /** The file extensions that choose it. */
  readonly extensions: readonly string[];
  /** The kind of stored JSON that it gives, which may replace an earlier one that the command has read. */
  readonly kind?: string;
  render(result: T, options: TextOptions): Pieces | Promise<Pieces>;
}

/** A command's formats by name. The first is the default. */
export type Formats<T> = Readonly<Record<string, Format<T>>>;

export const COVERAGE_FORMATS: Formats<CoverageView> = {
  text: {
    extensions: ['.txt'],
    render: async (...args) => (await import('./coverage-text.js')).renderCoverageText(...args),
  },
  json: { extensions: ['.json'], kind: 'coverage', render: ({ coverage }) => renderJson(coverage) },
  markdown: {
    extensions: ['.md'],
    render: async (view) => (await import('./coverage-markdown.js')).renderMarkdown(view),
  },
  csv: { extensions: ['.csv'], render: async (view) => (await import('./csv.js')).renderCoverageCsv(view) },
  html: { extensions: ['.html', '.htm'], render: async (view) => (await import('./html/report.js')).renderHtml(view) },
};

export const COVER_FORMATS: Formats<CoverResult> = {
  text: { extensions: ['.txt'], render: async (...args) => (await import('./cover-text.js')).renderCoverText(...args) },
  json: { extensions: ['.json'], kind: 'cover', render: ({ report }) => renderJson(report) },
};

export interface GraphView {
  /** Without the edges of variables, which only JSON shows. */
  calls(): CallGraph;
  /** All of the graph, as graphology exports it. */
  exported(): object;
  /** Only SVG needs statuses, so they are worked out only for it. */
  readonly paths?: TaskPaths;
}

export const GRAPH_FORMATS: Formats<GraphView> = {
  tree: {
    extensions: ['.txt'],
    render: async (view, options) => (await import('./graph-tree.js')).renderGraphTree(view.calls(), options),
  },
  json: { extensions: ['.json'], kind: 'graph', render: (view) => renderJson(view.exported()) },
  mermaid: {
    extensions: ['.mmd', '.mermaid'],
    render: async (view) => (await import('./graph-diagrams.js')).renderMermaid(view.calls()),
  },
  dot: {
    extensions: ['.dot', '.gv'],
    render: async (view) => (await import('./graph-diagrams.js')).renderDot(view.calls()),
  },
  svg: {
    extensions: ['.svg'],
    render: async ({ paths }) => (await import('./picture/slide.js')).renderSvg(paths as TaskPaths),
  },
};

export const INDEX_FORMATS: Formats<CollectionIndex> = {
  json: {
    extensions: ['.json'],
    kind: 'index',
    render: async (index) => (await import('./index-text.js')).renderIndexJson(index),
  },
  text: { extensions: ['.txt'], render: async (index) => (await import('./index-text.js')).renderIndexList(index) },
};

export const FINDINGS_FORMATS: Formats<CheckResult> = {
  text: {
    extensions: ['.txt'],
    render: async (...args) => (await import('./findings-text.js')).renderFindingsText(...args),
  },
  json: { extensions: ['.json'], kind: 'findings', render: renderJson },
  sarif: { extensions: ['.sarif'], render: async (report) => renderJson((await import('./sarif.js')).sarifOf(report)) },
};

export const RULE_LIST_FORMATS: Formats<readonly AnyRule[]> = {
  text: { extensions: ['.txt'], render: async (rules) => (await import('./rules-text.js')).renderRuleList(rules) },
  json: {
    extensions: ['.json'],
    render: async (rules) => renderJson((await import('./rules-text.js')).describeRules(rules)),
  },
};

export const APPLY_FORMATS: Formats<NodesReport> = {
  text: { extensions: ['.txt'], render: async (...args) => (await import('./nodes-text.js')).renderNodesText(...args) },
  json: { extensions: ['.json'], kind: 'nodes', render: renderJson },
};

export const REPLAY_FORMATS: Formats<NodesReport> = {
  ...APPLY_FORMATS,
  csv: { extensions: ['.csv'], render: async (report) => (await import('./csv.js')).renderNodesCsv(report) },
};

export const VARIABLES_FORMATS: Formats<VariablesReport> = {
  text: {
    extensions: ['.txt'],
    render: async (...args) => (await import('./variables-text.js')).renderVariablesText(...args),
  },
  json: { extensions: ['.json'], kind: 'variables', render: renderJson },
};
