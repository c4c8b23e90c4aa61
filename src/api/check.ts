import { withJq } from '../awx/jq/run.js';
import { problem } from '../base/diagnostics.js';
import { ProjectGraph } from '../graph/project-graph.js';
import { requireContent, withProject, type Project, type SourceOptions } from '../project/open.js';
import { Prober } from '../queries/probe/prober.js';
import { loadRules } from '../rules/custom-rules.js';
import { runRules } from '../rules/engine.js';
import { querySubjects } from '../rules/queries-to-check.js';
import { selectRules, type Selection } from '../rules/select.js';
import { TaskView } from '../rules/task-view.js';
import type { CheckReport, Rule } from '../rules/types.js';
import type { TextSource } from '../source/open.js';

export interface CheckOptions extends SourceOptions, Selection {
  /** Custom rules: objects, or the names of files, folders and npm packages. */
  readonly rules?: readonly (string | Rule)[];
}

/** These are findings of the built-in rules, and would be said twice. */
const SAID_BY_RULES = /^(query-file-invalid|missing-(role|include|playbook|handler))$/;

/** Runs rules over a project, a collection, one query file or a folder of external ones. */
export function check(source: string | TextSource = '.', options: CheckOptions = {}): Promise<CheckReport> {
  return withProject(source, options, 'content', (project) => checkProject(project, options, false));
}

export async function checkProject(project: Project, options: CheckOptions, withFixes: boolean): Promise<CheckReport> {
  const { catalog, config, discovered } = project;
  const { workspace } = catalog.loader;
  const selection = {
    only: options.only ?? config.only,
    skip: [...(options.skip ?? []), ...(options.only ? [] : (config.skip ?? []))],
  };
  if (config.rules?.isTrusted === false) {
    const message =
      'The rules that this config names were not run, since they are code. Pass it with --config to trust them.';
    workspace.diagnostics.add(config.rules.path, problem('warning', 'rules-untrusted', null, message));
  }
  const chosen = selectRules(
    await loadRules(options.rules ?? [], config),
    selection,
    config.severity ?? new Map(),
    withFixes,
    config.rules?.isTrusted === false,
  );

  const content = new ProjectGraph(project);
  const { calls } = content;
  const seesQueries = chosen.some(({ rule }) => 'check' in rule || rule.tags?.includes('queries'));
  const queryFiles = !seesQueries
    ? []
    : await withJq(async (jq) => {
        const prober = new Prober(catalog, project.externalQueries, project.samples, jq);
        const subjects = await querySubjects(project, calls, prober);
        prober.samples.reportUnused();
        return subjects;
      });
  if (queryFiles.length === 0) requireContent(project);

  const isOwn = (path: string): boolean =>
    discovered.files.has(path) ||
    (workspace.contains(path) && !/(^|\/)collections\/ansible_collections\//.test(workspace.label(path)));
  const tasks = [...calls.loads.keys()]
    .filter(({ path }) => isOwn(path))
    .map((task) => new TaskView(task, calls.loadsOf(task), catalog));
  const { findings, skipped, stopped } = await runRules(chosen, { project, content, queryFiles, tasks, isOwn });

  const count = (wanted: string): number => findings.filter(({ severity }) => severity === wanted).length;
  const reported = new Set(
    findings.filter(({ rule }) => rule === 'invalid-content').map(({ file, message }) => file + message),
  );
  return {
    format: 'playgraph-findings',
    version: 1,
    source: workspace.source.info,
    summary: {
      error: count('error'),
      warning: count('warning'),
      info: count('info'),
      queries: queryFiles.flatMap(({ queries }) => queries).length,
      tasks: tasks.length,
    },
    rules: chosen
      .filter(({ isSilent }) => !isSilent)
      .map(({ rule, severity }) => ({
        id: rule.id,
        description: rule.description ?? '',
        severity: severity ?? rule.severity ?? 'warning',
        tags: rule.tags ?? [],
      })),
    findings,
    skipped,
    stopped,
    diagnostics: workspace.diagnostics
      .sorted()
      .filter(({ code, file, message }) => !SAID_BY_RULES.test(code) && !reported.has(file + message)),
  };
}
