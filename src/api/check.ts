import { Jq } from '../awx/jq/run.js';
import { writeWhole } from '../base/atomic-write.js';
import { PlaygraphError } from '../base/errors.js';
import { groupBy, unique } from '../base/maps.js';
import type { Calls } from '../calls/calls.js';
import { followCalls } from '../calls/follow.js';
import { noLogLookupOf } from '../calls/no-log-lookup.js';
import { requireContent } from '../project/fail-if-empty.js';
import { isCollectionName, openContent } from '../project/open-by-name.js';
import { openProject, type Project } from '../project/open.js';
import { Judge } from '../queries/judge/judge.js';
import type { RealResults } from '../queries/real-results.js';
import { compareFindings, judgedFindingsOf } from '../rules/baseline.js';
import { checkReport, type CheckResult } from '../rules/check-report.js';
import { analysisOf } from '../rules/content-to-check.js';
import { loadRules } from '../rules/custom-rules.js';
import type { Analysis } from '../rules/define-rule.js';
import { runRules } from '../rules/engine.js';
import { planFixes, shownFix, type ShownFix } from '../rules/fix.js';
import { querySubjects } from '../rules/queries-to-check.js';
import { readFindings } from '../rules/read-findings.js';
import { selectRules, type AnyRule, type RuleRequest } from '../rules/select.js';
import type { Finding, Rule } from '../rules/types.js';
import type { TextSource } from '../source/open.js';
import { placeInRepository } from '../source/place-in-repository.js';
import { readFilesOf, requireSameSource } from './baseline-scope.js';
import { readGivenEvents } from './given-events.js';
import { settingsOf, type SourceOptions } from './options.js';

export interface Selection {
  /** Ids or tags, or `all`. By default the `queries` and `correctness` rules, and every custom one. */
  readonly only?: readonly string[];
  readonly skip?: readonly string[];
}

export interface CheckOptions extends SourceOptions, Selection {
  /** Custom rules: objects, or the names of files, folders and npm packages. */
  readonly rules?: readonly (string | Rule)[];
  /** The path of an earlier check's JSON. Each finding is then marked as new or unchanged. */
  readonly baseline?: string;
  /** Real results to try the queries on: anything that `replay` reads. */
  readonly events?: readonly string[];
}

/** Runs rules over a project, a collection, one query file or a folder of external ones. */
export async function check(source: string | TextSource = '.', options: CheckOptions = {}): Promise<CheckResult> {
  return (await checkAndRenew(source, options, false)).report;
}

/**
 * A check as the command makes it. `folder` is the source's place in its repository. If it `renews` its baseline,
 * `renewal` is what is to take that one's place.
 */
export async function checkAndRenew(
  source: string | TextSource,
  options: CheckOptions,
  renews: boolean,
): Promise<{ report: CheckResult; folder: string; renewal?: CheckResult }> {
  const settings = settingsOf('check', options);
  const path = typeof options.baseline === 'string' ? options.baseline : undefined;
  const baseline = path === undefined ? undefined : readFindings(path);
  using project = await openContent(source, settings);
  const calls = followCalls(project);
  const events = await readGivenEvents(options.events ?? [], settings);
  const { report, analysis } = await checkProject(project, calls, requestOf(options, false), events);
  const folder = placeInRepository(project.workspace.source);
  if (!baseline || path === undefined) return { report, folder };
  const files = baseline.findings.map(({ file }) => file);
  if (renews) requireSameSource(project, baseline.source, files, path);
  const unseen = unique(report.findings.map(({ rule }) => rule)).filter(
    (rule) => !baseline.rules.some(({ id }) => id === rule),
  );
  if (unseen.length > 0)
    settings.warn(`The baseline was made without ${unseen.join(', ')}, so all such findings are new.`);
  const queryFiles = analysis.queryFiles.flatMap(({ file }) => file?.path ?? []);
  const wasRead = readFilesOf(project, calls, queryFiles);
  const wasJudged = judgedFindingsOf(report, baseline, analysis);
  return { ...compareFindings(report, baseline, (finding) => wasRead(finding.file) && wasJudged(finding)), folder };
}

/** Applies the safe fixes, and gives the findings that they mended. */
export async function fix(source: string | TextSource, options: CheckOptions): Promise<Finding[]> {
  // A call that is refused for its baseline must change no file.
  if (typeof options.baseline === 'string') readFindings(options.baseline);
  using project = await openContent(source, settingsOf('check', options));
  if (typeof source !== 'string' || isCollectionName(source) || project.workspace.source.boundary)
    throw new PlaygraphError('--fix needs a folder or a file on this machine.');
  const { findings } = (await checkProject(project, followCalls(project), requestOf(options, true))).report;
  const fixed = planFixes(project.workspace, findings);
  for (const { path, after } of fixed) await writeWhole(path, after);
  return fixed.flatMap((file) => file.findings);
}

/** What `fix` would change, as it may be shown. */
export async function previewFixes(source: string | TextSource, options: CheckOptions): Promise<ShownFix[]> {
  if (typeof source !== 'string') throw new PlaygraphError('--diff needs a folder, a file, a URL or an archive.');
  using project = await openContent(source, settingsOf('check', options));
  const calls = followCalls(project);
  const { findings } = (await checkProject(project, calls, requestOf(options, true))).report;
  const secretTasks = [...calls.loads.keys()].filter((task) => calls.isSecret(task));
  const secret = groupBy(secretTasks, ({ path }) => path);
  return planFixes(project.workspace, findings).map((file) =>
    shownFix(file, secret.get(file.path) ?? [], noLogLookupOf(project.catalog, calls), project.workspace.files.limits),
  );
}

/** The built-in and the custom rules: all, or those that `only` and `skip` leave. */
export async function listRules({ config, rules = [], only = ['all'], skip = [] }: CheckOptions): Promise<AnyRule[]> {
  using project = await openProject({ text: '' }, settingsOf('check', { config, isolated: true }), 'collections');
  const request = { custom: rules, only, skip, withFixes: false };
  const all = await loadRules(rules, project.config);
  const chosen = selectRules(all, request, project.config, project.workspace.diagnostics);
  return all.filter((rule) => chosen.some((each) => each.rule === rule && !each.isSilent));
}

function requestOf({ rules, only, skip }: CheckOptions, withFixes: boolean): RuleRequest {
  return { custom: rules ?? [], only: only ?? undefined, skip: skip ?? [], withFixes };
}

async function checkProject(
  project: Project,
  calls: Calls,
  request: RuleRequest,
  events?: RealResults,
): Promise<{ report: CheckResult; analysis: Analysis }> {
  const { workspace, config } = project;
  const chosen = selectRules(await loadRules(request.custom, config), request, config, workspace.diagnostics);
  const seesQueries = chosen.some(({ rule }) => 'check' in rule || rule.tags?.includes('queries'));
  await using jq = new Jq();
  const queryFiles = seesQueries ? await querySubjects(new Judge(project, jq, { events, findsAll: true }), calls) : [];
  // A query file is enough to check, so content is required here and not before the calls are followed.
  if (queryFiles.length === 0) requireContent(project);
  const analysis = analysisOf(project, calls, queryFiles);
  return { report: checkReport(chosen, analysis, await runRules(chosen, analysis)), analysis };
}
