import type { Json, JsonObject } from '../../base/json.js';
import { unique } from '../../base/maps.js';
import { ANY_VARIABLE } from '../../variables/extra-vars.js';
import type { Counting } from './counting.js';
import { asVariables, flagIn, isOpaque, numberIn, isUnfilled, tagTextIn, textIn, UNFILLED } from './fields.js';
import { surveyAnswersOf } from './survey.js';

/** All that decides what a job of a template runs. */
export interface JobTemplate {
  /** Null in the configuration as code. */
  readonly id: number | null;
  readonly name: string;
  readonly organization: string | null;
  readonly project: TemplateProject | null;
  readonly playbook: string;
  readonly environment: ExecutionEnvironment | null;
  /** Its own, with the survey's defaults over them. They may hold secrets. */
  readonly extraVars: JsonObject;
  /** The variables whose values can't be read: passwords, required answers without a default, or `ANY_VARIABLE`. */
  readonly openVars: readonly string[];
  readonly inventoryVars: readonly string[];
  /** The variables that a launch is asked for. */
  readonly askedVars: readonly string[];
  readonly tags: string;
  readonly skipTags: string;
  /** Those that ended in the last 30 days. Null when that is not known. */
  readonly jobs: number | null;
  readonly launchers: readonly Launcher[];
  readonly notes: readonly string[];
  /** Why it can't be scanned. */
  readonly error?: string;
}

export interface TemplateProject {
  readonly name: string;
  readonly organization: string | null;
  /** `git`, `svn`, `archive` or `manual`. Null when the project can't be read. */
  readonly type: string | null;
  readonly unreadBecause: string;
  /** It may hold a password. */
  readonly url: string;
  /** Empty for the repository's default. */
  readonly branch: string;
  /** The commit of the last sync, if jobs run that and not the branch's newest. */
  readonly revision: string;
  readonly refspec: string;
  readonly tracksSubmodules: boolean;
}

export interface ExecutionEnvironment {
  readonly name: string;
  readonly image: string | null;
}

/** A workflow or a schedule that starts a template with values of its own. */
export interface Launcher {
  /** Such as `The workflow Build`. */
  readonly name: string;
  readonly changes: readonly string[];
  readonly variables: readonly string[];
}

/** What a controller or its configuration as code says. */
export interface ControllerContent {
  /** The host, or the files. */
  readonly location: string;
  readonly templates: readonly JobTemplate[];
  readonly counting: Counting;
  readonly notes: readonly string[];
}

/** A template's record, with those that it refers to. */
export interface TemplateRecords {
  readonly template: JsonObject;
  readonly organization: string | null;
  /** Undefined for a template without one. */
  readonly project?: Pick<TemplateProject, 'name' | 'organization' | 'unreadBecause'> & {
    readonly record?: JsonObject;
  };
  readonly inventoryVars: readonly string[];
  /** In the configuration as code it may be a text, or a template that could not be filled in. */
  readonly survey: Json | undefined;
  readonly environment: ExecutionEnvironment | null;
}

export function jobTemplateOf(records: TemplateRecords): Omit<JobTemplate, 'jobs' | 'launchers'> {
  const { template, organization, survey, environment, inventoryVars } = records;
  const project = projectOf(records);
  const own = asVariables(template.extra_vars);
  const maybeEnabled = isUnfilled(template.survey_enabled);
  const { defaults, unanswered, asked, isWhole } = surveyAnswersOf(
    maybeEnabled || flagIn(template, 'survey_enabled') ? survey : undefined,
  );
  const unread = [...(isWhole ? [] : ['survey']), ...(isUnfilled(template.extra_vars) ? ['extra variables'] : [])];
  // A survey's answers go over the template's own variables.
  const all = Object.entries({ ...(isWhole && own), ...defaults });
  const open = new Set([
    ...(maybeEnabled ? asked : unanswered),
    ...all.flatMap(([name, value]) => (isOpaque(value) ? name : [])),
    ...(unread.length > 0 ? [ANY_VARIABLE] : []),
  ]);
  const extraVars = Object.fromEntries(all.filter(([name]) => !open.has(name)));
  const [playbook, tags, skipTags] = [
    textIn(template, 'playbook'),
    tagTextIn(template, 'job_tags'),
    tagTextIn(template, 'skip_tags'),
  ];
  const needed = {
    playbook,
    tags,
    'skipped tags': skipTags,
    project: records.project?.record ? undefined : records.project?.name,
  };
  const error =
    unfilledIn(needed) ??
    (project ? undefined : 'It has no project. Give it one, or delete it.') ??
    (playbook ? undefined : 'It has no playbook. Give it one, or delete it.') ??
    (own || isUnfilled(template.extra_vars)
      ? undefined
      : 'Its extra variables are not a mapping in YAML or JSON. Correct them.');
  return {
    id: numberIn(template, 'id') ?? null,
    name: textIn(template, 'name'),
    organization,
    project,
    playbook,
    environment,
    extraVars,
    openVars: [...open],
    inventoryVars,
    askedVars: unique([
      ...asked,
      ...(flagIn(template, 'ask_variables_on_launch') ? Object.keys(extraVars) : []),
    ]).filter((name) => !open.has(name)),
    tags,
    skipTags,
    notes: [
      ...unread.map((what) => `Its ${what} could not be read, so any variable that its tasks depend on is unknown.`),
      ...notesOn(template, records.project?.record),
    ],
    ...(error && { error }),
  };
}

/** Says which of these still holds a template. */
export function unfilledIn(texts: Readonly<Record<string, string | undefined>>): string | undefined {
  const [what, text] = Object.entries(texts).find(([, each]) => each?.includes(UNFILLED)) ?? [];
  const written = text?.replaceAll(UNFILLED, '');
  return what && `The export has no value for a variable in its ${what} (${written}). Set the variable with -e.`;
}

function projectOf({ template, project }: TemplateRecords): TemplateProject | null {
  if (!project) return null;
  const { name, organization, record, unreadBecause } = project;
  const [own, ofProject] = [textIn(template, 'scm_branch'), textIn(record, 'scm_branch')];
  // A job runs what the last sync got, unless it overrides the branch or a sync comes before it.
  const isSynced = (own === '' || own === ofProject) && !flagIn(record, 'scm_update_on_launch');
  return {
    name: name.replaceAll(UNFILLED, ''),
    organization,
    type: record ? textIn(record, 'scm_type') || 'manual' : null,
    unreadBecause,
    url: textIn(record, 'scm_url'),
    branch: own || ofProject,
    revision: isSynced ? textIn(record, 'scm_revision') : '',
    refspec: textIn(record, 'scm_refspec'),
    tracksSubmodules: flagIn(record, 'scm_track_submodules'),
  };
}

function notesOn(template: JsonObject, project: JsonObject | undefined): string[] {
  const notes: string[] = [];
  const hasOwnBranch = !['', textIn(project, 'scm_branch')].includes(textIn(template, 'scm_branch'));
  if (project?.allow_override === false && hasOwnBranch)
    notes.push(
      'It names a branch of its own, but its project allows no branch override, so a controller would refuse to save it.',
    );
  if (isUnfilled(template.state))
    notes.push('It may not exist, since its state depends on a variable that has no value in the export.');
  if (template.job_type === 'check')
    notes.push(
      "It runs in check mode, where a module's result may name no resource, or a resource that was never created.",
    );
  if (textIn(template, 'start_at_task'))
    notes.push('It starts at a later task, and those before it are counted here too.');
  const asked = { branch: 'scm_branch', tags: 'tags', 'skipped tags': 'skip_tags', image: 'execution_environment' };
  const prompts = Object.entries(asked).flatMap(([what, field]) =>
    flagIn(template, `ask_${field}_on_launch`) ? what : [],
  );
  if (prompts.length > 0) notes.push(`A launch may change its ${prompts.join(', ')}.`);
  return notes;
}
