import { withJq } from '../awx/jq/run.js';
import { writeWhole } from '../base/atomic-write.js';
import { PlaygraphError } from '../base/errors.js';
import { followCalls } from '../calls/follow.js';
import { requireContent } from '../project/fail-if-empty.js';
import { withProject, type Project } from '../project/open.js';
import { Prober } from '../queries/probe/prober.js';
import { checkReport } from '../rules/check-report.js';
import { analysisOf } from '../rules/content-to-check.js';
import { loadRules } from '../rules/custom-rules.js';
import { runRules } from '../rules/engine.js';
import { planFixes, type FixedFile } from '../rules/fix.js';
import { querySubjects } from '../rules/queries-to-check.js';
import { selectRules, type AnyRule, type RuleRequest } from '../rules/select.js';
import type { CheckReport, Rule } from '../rules/types.js';
import type { TextSource } from '../source/open.js';
import { settingsOf, type SourceOptions } from './options.js';

export interface Selection {
  /** Ids or tags, or `all`. By default the `queries` and `correctness` rules, and every custom one. */
  readonly only?: readonly string[];
  readonly skip?: readonly string[];
}

export interface CheckOptions extends SourceOptions, Selection {
  /** Custom rules: objects, or the names of files, folders and npm packages. */
  readonly rules?: readonly (string | Rule)[];
}

/** Runs rules over a project, a collection, one query file or a folder of external ones. */
export async function check(source: string | TextSource = '.', options: CheckOptions = {}): Promise<CheckReport> {
  return withProject(source, settingsOf(options), 'content', (project) =>
    checkProject(project, requestOf(options, false)),
  );
}

/** The files as the safe fixes leave them. They are written only with `writes`. */
export async function fix(source: string | TextSource, options: CheckOptions, writes: boolean): Promise<FixedFile[]> {
  return withProject(source, settingsOf(options), 'content', async (project) => {
    const { workspace } = project;
    if (typeof source !== 'string' || (workspace.source.boundary && writes))
      throw new PlaygraphError('--fix needs a folder or a file on this machine.');
    const { findings } = await checkProject(project, requestOf(options, true));
    const fixed = planFixes(workspace, findings);
    if (writes) for (const { path, after } of fixed) await writeWhole(path, after);
    return fixed;
  });
}

/** The built-in rules and the custom ones. */
export async function listRules({ config, rules = [] }: CheckOptions): Promise<AnyRule[]> {
  return withProject({ text: '' }, settingsOf({ config, isolated: true }), 'collections', (project) =>
    loadRules(rules, project.config),
  );
}

function requestOf({ rules = [], only, skip = [] }: CheckOptions, withFixes: boolean): RuleRequest {
  return { custom: rules, only, skip, withFixes };
}

async function checkProject(project: Project, request: RuleRequest): Promise<CheckReport> {
  const { workspace, config } = project;
  const chosen = selectRules(await loadRules(request.custom, config), request, config, workspace.diagnostics);
  const calls = followCalls(project);
  const seesQueries = chosen.some(({ rule }) => 'check' in rule || rule.tags?.includes('queries'));
  const queryFiles = seesQueries ? await withJq((jq) => querySubjects(project, calls, new Prober(project, jq))) : [];
  if (queryFiles.length === 0) requireContent(project);
  const analysis = analysisOf(project, calls, queryFiles);
  return checkReport(chosen, analysis, await runRules(chosen, analysis));
}
