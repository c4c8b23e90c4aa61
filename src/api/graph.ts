import type { Diagnostic } from '../base/diagnostics.js';
import { taskPathsOf, type TaskPaths } from '../coverage/task-paths.js';
import { checkRequirements } from '../coverage/unmet-requirements.js';
import { collectionsUsed } from '../coverage/used-collections.js';
import { buildGraph } from '../graph/build.js';
import { pathsTo, requireModule, withinDepth } from '../graph/filter.js';
import { exportOf } from '../graph/parts.js';
import { graphOf } from '../graph/project-graph.js';
import type { CallGraph } from '../graph/types.js';
import { openContent } from '../project/open-by-name.js';
import type { GraphView } from '../report/formats.js';
import type { TextSource } from '../source/open.js';
import { follow, type Followed } from './follow.js';
import { settingsOf, type SourceOptions, type TagOptions } from './options.js';

interface GraphPart {
  /** Only what reaches this module. */
  readonly to?: string;
  /** Only what lies within this many steps of an entry point. */
  readonly depth?: number;
}

/** Statuses are worked out only if `withPaths` is set, since only the picture shows them. */
export async function callGraph(
  source: string | TextSource,
  options: SourceOptions & TagOptions,
  part: GraphPart,
  withPaths: boolean,
): Promise<GraphView & { readonly diagnostics: readonly Diagnostic[] }> {
  const settings = settingsOf('scan', options);
  using project = await openContent(source, settings);
  const followed = await follow(project, settings, { forStatuses: withPaths });
  const paths = withPaths ? await pathsOf(followed, part) : undefined;
  if (!withPaths) checkRequirements(project, collectionsUsed(project, followed.selected));

  const diagnostics = project.workspace.diagnostics.sorted();
  const content = graphOf(followed);
  const cut = (graph: CallGraph): CallGraph => partOf(graph, part, followed.selection !== undefined);
  const isWhole = part.to === undefined && part.depth === undefined;
  return {
    calls: () => cut(buildGraph(content.partsWith(new Map()))),
    exported: () => (isWhole ? exportOf(content.partsWith(content.readers())) : cut(content.graph).export()),
    paths,
    diagnostics,
  };
}

async function pathsOf(followed: Followed, { to }: GraphPart): Promise<TaskPaths> {
  const { project, calls, selection } = followed;
  const coverage = await (await import('./assess.js')).assess(followed);
  const used = coverage.modules.filter(({ tasks }) => tasks > 0).map(({ fqcn }) => fqcn);
  if (to !== undefined) requireModule(used, to, selection !== undefined);
  return taskPathsOf(project.workspace, calls, coverage, selection, to);
}

function partOf(graph: CallGraph, { to, depth }: GraphPart, isByTags: boolean): CallGraph {
  const reaching = to === undefined ? graph : pathsTo(graph, to, isByTags);
  return depth === undefined ? reaching : withinDepth(reaching, depth);
}
