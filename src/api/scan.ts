import type { TaskContext } from '../calls/flow/task-context.js';
import type { NeedKind } from '../catalog/modules/need/judge.js';
import { compare, haveSameTags, readBaseline } from '../coverage/baseline.js';
import { gateFailures, type Gates } from '../coverage/gates.js';
import { taskPathsOf } from '../coverage/task-paths.js';
import type { Coverage } from '../coverage/types.js';
import type { PlaybookReach } from '../graph/project-reach.js';
import type { CallGraph, ReachingPlaybook } from '../graph/types.js';
import { openContent } from '../project/open-by-name.js';
import type { CoverageView } from '../report/coverage-view.js';
import type { TextSource } from '../source/open.js';
import { assessAndForecast } from './assess.js';
import { adviceOf } from './cover-command.js';
import { follow } from './follow.js';
import { settingsOf, type SourceOptions, type TagOptions } from './options.js';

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
  /** The files and tasks that a playbook reaches with its own variables. To walk the graph's edges would give more. */
  reachOf(playbook: string): PlaybookReach;
  /** The playbooks that reach a module, a role or any file of the project, or one of several. */
  playbooksReaching(target: string | readonly string[]): ReachingPlaybook[];
}

/**
 * Reads Ansible content without running it.
 *
 * @param source A folder, a playbook or task file, a git URL, an archive, an installed collection's name, or YAML as `{ text }`.
 * @throws PlaygraphError when the source or an option can't be used. A bad file in it is only a diagnostic.
 */
export async function scan(source: string | TextSource = '.', options: ScanOptions = {}): Promise<ScanResult> {
  // The `scan` command shares this file, and starts faster without graphology.
  const { graphOf } = await import('../graph/project-graph.js');
  const { playbookNamed, targetsOf } = await import('../graph/targets.js');
  const settings = settingsOf('scan', options);
  using project = await openContent(source, settings);
  const followed = await follow(project, settings);
  const { coverage } = await assessAndForecast(followed);
  const content = graphOf(followed);
  return {
    // A copy has no getters, so a program that keeps only the coverage does not keep the whole project in memory.
    coverage: { ...coverage },
    get graph() {
      return content.graph;
    },
    context: (id) => content.contextsOf(id, 1)[0] as TaskContext,
    contexts: (id) => content.contextsOf(id),
    reachOf: (playbook) => content.reach.from(playbookNamed(project, followed.calls, playbook)),
    playbooksReaching: (target) =>
      content.reach.to(targetsOf(project, followed.calls, [target].flat(), false)).playbooks,
  };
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
  using project = await openContent(source, settings);
  const followed = await follow(project, settings);
  const { coverage, draftable } = await assessAndForecast(followed, true);

  const { calls, selected, selection } = followed;
  const { workspace } = project;
  const changes = baseline && compare(baseline, coverage);
  const failures = gateFailures(coverage, gates, changes);
  if (baseline && renews && failures.length === 0)
    (await import('./baseline-scope.js')).requireWholeScan(project, calls, baseline, coverage, gates.baseline ?? '');
  if (baseline && !haveSameTags(baseline, coverage))
    settings.warn('The baseline was made with other tags, so what they select differently shows as a change.');
  return {
    coverage,
    draftable,
    changes,
    failures,
    ...adviceOf(source, options, project, coverage),
    hasExtraVars: options.extraVars?.some((value) => !value.startsWith('@')),
    followed: { workspace, calls, selected, selection },
    paths: () => taskPathsOf(workspace, calls, coverage, selection),
  };
}
