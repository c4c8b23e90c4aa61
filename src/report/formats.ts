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

const EXTENSIONS = {
  text: ['.txt'],
  tree: ['.txt'],
  playbooks: [],
  json: ['.json'],
  markdown: ['.md'],
  csv: ['.csv'],
  html: ['.html', '.htm'],
  mermaid: ['.mmd', '.mermaid'],
  dot: ['.dot', '.gv'],
  svg: ['.svg'],
  sarif: ['.sarif'],
};

type Renderers<T> = Partial<Record<keyof typeof EXTENSIONS, Format<T>['render']>>;

/** `kind` is that of the command's JSON. */
function formats<T>(kind: string | undefined, renderers: Renderers<T>): Formats<T> {
  return Object.fromEntries(
    Object.entries(renderers).map(([name, render]) => [
      name,
      { extensions: EXTENSIONS[name as keyof typeof EXTENSIONS], kind: name === 'json' ? kind : undefined, render },
    ]),
  );
}

export const COVERAGE_FORMATS = formats<CoverageView>('coverage', {
  text: async (...args) => (await import('./coverage-text.js')).renderCoverageText(...args),
  json: ({ coverage }) => renderJson(coverage),
  markdown: async (view) => (await import('./coverage-markdown.js')).renderMarkdown(view),
  csv: async (view) => (await import('./csv.js')).renderCoverageCsv(view),
  html: async (view) => (await import('./html/report.js')).renderHtml(view),
});

export const COVER_FORMATS = formats<CoverResult>('cover', {
  text: async (...args) => (await import('./cover-text.js')).renderCoverText(...args),
  json: ({ report }) => renderJson(report),
});

export interface GraphView {
  /** Without the edges of variables, which only JSON shows. */
  calls(): CallGraph;
  /** All of the graph, as graphology exports it. */
  exported(): object;
  /** Only SVG needs statuses, so they are worked out only for it. */
  readonly paths?: TaskPaths;
}

export const GRAPH_FORMATS = formats<GraphView>('graph', {
  tree: async (view, options) => (await import('./graph-tree.js')).renderGraphTree(view.calls(), options),
  json: (view) => renderJson(view.exported()),
  playbooks: async (view) => (await import('./graph-tree.js')).renderPlaybooks(view.calls()),
  mermaid: async (view) => (await import('./graph-diagrams.js')).renderMermaid(view.calls()),
  dot: async (view) => (await import('./graph-diagrams.js')).renderDot(view.calls()),
  svg: async ({ paths }) => (await import('./picture/slide.js')).renderSvg(paths as TaskPaths),
});

export const INDEX_FORMATS = formats<CollectionIndex>('index', {
  json: async (index) => (await import('./index-text.js')).renderIndexJson(index),
  text: async (index) => (await import('./index-text.js')).renderIndexList(index),
});

export interface FindingsView {
  readonly report: CheckResult;
  /** The way from the top of the repository to the folder that the report's paths start from. */
  readonly folder: string;
}

export const FINDINGS_FORMATS = formats<FindingsView>('findings', {
  text: async ({ report }, options) => (await import('./findings-text.js')).renderFindingsText(report, options),
  json: ({ report }) => renderJson(report),
  sarif: async ({ report, folder }) => {
    const { beyondLimit, sarifOf } = await import('./sarif.js');
    return renderJson(sarifOf(report, { folder, leftOut: beyondLimit(report.findings) }));
  },
});

export const RULE_LIST_FORMATS = formats<readonly AnyRule[]>(undefined, {
  text: async (rules) => (await import('./rules-text.js')).renderRuleList(rules),
  json: async (rules) => renderJson((await import('./rules-text.js')).describeRules(rules)),
});

export const APPLY_FORMATS = formats<NodesReport>('nodes', {
  text: async (...args) => (await import('./nodes-text.js')).renderNodesText(...args),
  json: renderJson,
});

export const REPLAY_FORMATS: Formats<NodesReport> = {
  ...APPLY_FORMATS,
  csv: { extensions: EXTENSIONS.csv, render: async (report) => (await import('./csv.js')).renderNodesCsv(report) },
};

export const VARIABLES_FORMATS = formats<VariablesReport>('variables', {
  text: async (...args) => (await import('./variables-text.js')).renderVariablesText(...args),
  json: renderJson,
});
