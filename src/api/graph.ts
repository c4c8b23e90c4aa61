import type { Diagnostic } from '../base/diagnostics.js';
import { Calls } from '../calls/calls.js';
import type { TagSelection } from '../calls/tags/select.js';
import { taskPathsOf, type TaskPaths } from '../coverage/task-paths.js';
import { checkRequirements } from '../coverage/unmet-requirements.js';
import { collectionsUsed } from '../coverage/used-collections.js';
import { buildGraph } from '../graph/build.js';
import { pathsTo, requireModule, withinDepth } from '../graph/filter.js';
import { exportOf } from '../graph/parts.js';
import { graphOf } from '../graph/selected-graph.js';
import type { CallGraph } from '../graph/types.js';
import type { Project } from '../project/open.js';
import type { GraphView } from '../report/formats.js';
import type { TextSource } from '../source/open.js';
import { settingsOf, type SourceOptions, type TagOptions } from './options.js';
import { withCalls } from './with-calls.js';

interface GraphPart {
  /** Only what reaches this module. */
  readonly to?: string;
  /** Only what lies within this many steps of an entry point. */
  readonly depth?: number;
}

/** Only `withPaths` are statuses worked out, which the picture is drawn from. */
export function callGraph(
  source: string | TextSource,
  options: SourceOptions & TagOptions,
  part: GraphPart,
  withPaths: boolean,
): Promise<GraphView & { readonly diagnostics: readonly Diagnostic[] }> {
  return withCalls(source, settingsOf('scan', options), async (project, calls, selection) => {
    const selected = selection?.calls ?? calls;
    const paths = withPaths ? await pathsOf(project, calls, selection, part) : undefined;
    if (!withPaths) checkRequirements(project, collectionsUsed(project, selected));
    const diagnostics = project.workspace.diagnostics.sorted();
    const content = graphOf(project, calls, selected);
    // Templates and inventories must be read while a clone or an unpacked archive is still there.
    if (project.isTemporary) void content.flow;
    const cut = (graph: CallGraph): CallGraph => partOf(graph, part, selection !== undefined);
    const isWhole = part.to === undefined && part.depth === undefined;
    return {
      calls: () => cut(buildGraph(content.partsWith(new Map()))),
      exported: () => (isWhole ? exportOf(content.partsWith(content.readers())) : cut(content.graph).export()),
      paths,
      diagnostics,
    };
  });
}

async function pathsOf(
  project: Project,
  calls: Calls,
  selection: TagSelection | undefined,
  { to }: GraphPart,
): Promise<TaskPaths> {
  const { assess } = await import('../coverage/coverage.js');
  const { coverage } = await assess(project, calls, {}, {}, selection);
  const used = coverage.modules.filter(({ tasks }) => tasks > 0).map(({ fqcn }) => fqcn);
  if (to !== undefined) requireModule(used, to, selection !== undefined);
  return taskPathsOf(project.workspace, calls, coverage, selection, to);
}

function partOf(graph: CallGraph, { to, depth }: GraphPart, isByTags: boolean): CallGraph {
  const reaching = to === undefined ? graph : pathsTo(graph, to, isByTags);
  return depth === undefined ? reaching : withinDepth(reaching, depth);
}
