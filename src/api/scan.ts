import type { Calls } from '../calls/calls.js';
import type { TaskContext } from '../calls/flow/task-context.js';
import type { TagSelection } from '../calls/tags/select.js';
import type { NeedKind } from '../catalog/modules/need/judge.js';
import { compare, haveSameTags, readBaseline } from '../coverage/baseline.js';
import { assess, type Assessment, type CoverRequest } from '../coverage/coverage.js';
import { gateFailures, type Gates } from '../coverage/gates.js';
import type { NeedSettings } from '../coverage/need.js';
import { taskPathsOf } from '../coverage/task-paths.js';
import type { Coverage } from '../coverage/types.js';
import { fileGraphOf } from '../graph/file-graph.js';
import type { CallGraph } from '../graph/types.js';
import type { Project } from '../project/open.js';
import type { ProjectSettings } from '../project/settings.js';
import type { CoverageView } from '../report/coverage-view.js';
import type { Source, TextSource } from '../source/open.js';
import { coverCommandOf } from './cover-command.js';
import { settingsOf, type SourceOptions, type TagOptions } from './options.js';
import { withCalls } from './with-calls.js';

export interface ScanOptions extends SourceOptions, TagOptions {
  /** Modules for which no query is expected; `*` stands for any text. No other is then exempt, unless `need` says so. */
  readonly exempt?: readonly string[];
  /** Overrules what modules are judged to need, by name or pattern. It is laid over the config's `need`. */
  readonly need?: Readonly<Record<string, NeedKind>>;
}

export interface ScanResult {
  /** The call graph. It is built on first use. */
  readonly graph: CallGraph;
  readonly coverage: Coverage;
  /** A task's callers and variables, by the shortest way from a playbook. `id` is its key in the graph. */
  context(id: string): TaskContext;
  /** The same for each way in which the task is reached, up to 32. */
  contexts(id: string): TaskContext[];
}

/** The pipeline of a scan, for the library, the command and a batch. `use` runs while fetched files are still there. */
export function withScan<T>(
  source: string | TextSource | Source,
  settings: ProjectSettings,
  needs: NeedSettings,
  use: (
    assessment: Assessment,
    project: Project,
    calls: Calls,
    selected: Calls,
    selection?: TagSelection,
  ) => T | Promise<T>,
  cover?: CoverRequest,
): Promise<T> {
  return withCalls(source, settings, async (project, calls, selection) => {
    const assessment = await assess(project, calls, needs, cover, selection);
    return use(assessment, project, calls, selection?.calls ?? calls, selection);
  });
}

/**
 * Reads Ansible content without running it.
 *
 * @param source A folder, a playbook or task file, a git URL, an archive, or YAML as `{ text }`.
 * @throws PlaygraphError when the source or an option can't be used. A bad file in it is only a diagnostic.
 */
export async function scan(source: string | TextSource = '.', options: ScanOptions = {}): Promise<ScanResult> {
  // The `scan` command shares this file, and starts faster without graphology.
  const { graphOf } = await import('../graph/selected-graph.js');
  return withScan(source, settingsOf('scan', options), options, ({ coverage }, project, calls, selected) => {
    const content = graphOf(project, calls, selected);
    // Templates and inventories must be read while a clone or an unpacked archive is still there.
    if (project.isTemporary) void content.flow;
    return {
      coverage,
      get graph() {
        return content.graph;
      },
      context: (id) => content.contextsOf(id, 1)[0] as TaskContext,
      contexts: (id) => content.contextsOf(id),
    };
  });
}

/** A scan as the command makes it: compared with a baseline, and held to gates. One that `renews` the baseline must see all of it. */
export async function scanWithGates(
  source: string | TextSource,
  options: ScanOptions,
  gates: Gates,
  renews = false,
): Promise<CoverageView & { readonly failures: readonly string[] }> {
  const baseline = gates.baseline === undefined ? undefined : readBaseline(gates.baseline);
  const settings = settingsOf('scan', options);
  return withScan(source, settings, options, async ({ coverage }, project, all, calls, selection) => {
    const { workspace } = project;
    const changes = baseline && compare(baseline, coverage);
    const failures = gateFailures(coverage, gates, changes);
    if (baseline && renews && failures.length === 0)
      (await import('./baseline-scope.js')).requireWholeScan(project, all, baseline, coverage, gates.baseline ?? '');
    if (baseline && !haveSameTags(baseline, coverage))
      settings.warn('The baseline was made with other tags, so what they select differently shows as a change.');
    const coverCommand = coverCommandOf(source, options, workspace.source);
    return {
      coverage,
      changes,
      failures,
      coverCommand,
      hasExtraVars: options.extraVars?.some((value) => !value.startsWith('@')),
      outline: () => fileGraphOf(workspace, calls),
      paths: () => taskPathsOf(workspace, all, coverage, selection),
    };
  });
}
