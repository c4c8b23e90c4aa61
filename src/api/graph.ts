import type { Diagnostic } from '../base/diagnostics.js';
import { PlaygraphError } from '../base/errors.js';
import { taskPathsOf, type TaskPaths } from '../coverage/task-paths.js';
import { checkRequirements } from '../coverage/unmet-requirements.js';
import { collectionsUsed } from '../coverage/used-collections.js';
import { buildGraph } from '../graph/build.js';
import { withinDepth } from '../graph/filter.js';
import { exportOf } from '../graph/parts.js';
import { graphOf } from '../graph/project-graph.js';
import { targetsOf, type Targets } from '../graph/targets.js';
import type { CallGraph } from '../graph/types.js';
import { openContent } from '../project/open-by-name.js';
import type { GraphView } from '../report/formats.js';
import { changedSince } from '../source/git-changes.js';
import type { TextSource } from '../source/open.js';
import { follow, type Followed } from './follow.js';
import { settingsOf, type SourceOptions, type TagOptions } from './options.js';

interface GraphPart {
  /** Only what reaches one of these modules, roles or files. */
  readonly to?: readonly string[];
  /** The same for every file that differs from this git revision. */
  readonly changedSince?: string;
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
  const targets = targetsIn(followed, part);
  const paths = withPaths ? await pathsOf(followed, targets) : undefined;
  if (!withPaths) checkRequirements(project, collectionsUsed(project, followed.selected));

  const diagnostics = project.workspace.diagnostics.sorted();
  const content = graphOf(followed);
  const { depth } = part;
  const cut = (graph: CallGraph): CallGraph => (depth === undefined ? graph : withinDepth(graph, depth));
  if (!targets) {
    const exported = (): object => (depth === undefined ? exportOf(content.allParts()) : cut(content.graph).export());
    return { calls: () => cut(content.callGraph), exported, paths, diagnostics };
  }
  const { cut: onlyWays, ...reaching } = content.reach.to(targets);
  const graph = cut(buildGraph(onlyWays(content.partsWith(new Map())), reaching));
  return { calls: () => graph, exported: () => graph.export(), paths, diagnostics };
}

function targetsIn(
  { project, selected, selection }: Followed,
  { to, changedSince: revision }: GraphPart,
): Targets | undefined {
  if (to === undefined && revision === undefined) return undefined;
  const named = targetsOf(project, selected, to ?? [], selection !== undefined);
  if (revision === undefined) return named;
  const { source, files } = project.workspace;
  if (source.boundary !== undefined || source.info.kind === 'text')
    throw new PlaygraphError('--changed-since needs a working tree. Clone the source, and give that folder.');
  // A link that now leads elsewhere changes what its readers get, and they are known by where it leads.
  const changed = changedSince(source.root, revision).map((path) =>
    files.kind(path) ? project.workspace.identity(path) : path,
  );
  return { modules: named.modules, paths: new Set([...named.paths, ...changed]) };
}

async function pathsOf(followed: Followed, targets: Targets | undefined): Promise<TaskPaths> {
  const { project, calls, selection } = followed;
  const [module, ...more] = targets?.modules ?? [];
  if (targets && (module === undefined || more.length + targets.paths.size > 0))
    throw new PlaygraphError('An SVG draws the paths to one module. For a role, a file or a change, use .mmd or .dot.');
  const coverage = await (await import('./assess.js')).assess(followed);
  return taskPathsOf(project.workspace, calls, coverage, selection, module);
}
