import { PlaygraphError } from '../../base/errors.js';
import { omit, type Json, type JsonObject } from '../../base/json.js';
import { remember } from '../../base/maps.js';
import type { Progress } from '../../base/progress.js';
import type { ControllerClient } from './client.js';
import { countingOn, readSwitches } from './counting.js';
import { asVariables, numberIn, objectAt, objectsIn, textIn } from './fields.js';
import {
  jobTemplateOf,
  type ControllerContent,
  type ExecutionEnvironment,
  type JobTemplate,
  type Launcher,
  type TemplateRecords,
} from './job-template.js';
import { launcherOf } from './launchers.js';
import { listOfAll, pagesOf } from './pages.js';
import { recentJobCounter } from './recent-jobs.js';
import { unlessRefusal } from './transport.js';

/** Requests at once. A controller has a few web workers, and its users need them too. */
export const AT_ONCE = 4;

/** What is kept of a summary: the names that a login sees even where it may not read the object. */
const NAMED = ['organization', 'project', 'execution_environment', 'default_environment'];

type ById = ReadonlyMap<Json | undefined, JsonObject>;

interface Lists {
  readonly projects: ById;
  readonly organizations: ById;
  readonly inventories: ById;
  readonly environments: ById;
}

/** Reads every job template that the login may see. One that can't be read has an `error`, and the rest go on. */
export async function readControllerApi(client: ControllerClient, progress: Progress): Promise<ControllerContent> {
  progress(`Reading ${client.host}`);
  const records = await listOfAll(pagesOf(client, 'job_templates/'), slim);
  if (records.length === 0)
    throw new PlaygraphError(
      `The login sees no job template on ${client.host}. Give it a role that does, such as system auditor.`,
    );
  const notes = await visibilityNotes(client);
  const noted = <T>(what: string, instead: T): ((error: unknown) => T) =>
    unlessRefusal(({ message }) => (notes.push(`${what} could not be read. ${message}`), instead));
  const byId = async (path: string): Promise<ById> =>
    new Map(await listOfAll(pagesOf(client, path, { isOptional: true }), (item) => [item.id, slim(item)] as const));
  const lists: Lists = {
    projects: await byId('projects/'),
    organizations: await byId('organizations/'),
    inventories: await byId('inventories/'),
    environments: await byId('execution_environments/'),
  };
  const switches = await readSwitches(client);
  const jobsOf = await recentJobCounter(client, records.length).catch(noted('The jobs', () => Promise.resolve(null)));
  const launchers = await readLaunchers(client).catch(noted('The workflows and schedules', undefined));
  const environmentOf = environmentFinder(client, lists, switches);

  let done = 0;
  const read = async (template: JsonObject): Promise<JobTemplate> => {
    const id = numberIn(template, 'id') ?? 0;
    let error: string | undefined;
    const failed = <T>(instead: T): ((cause: unknown) => T) =>
      unlessRefusal(({ message }) => ((error ??= message), instead));
    const survey = template.survey_enabled
      ? await client.get(`job_templates/${id}/survey_spec/`).catch(failed(undefined))
      : undefined;
    const environment = await environmentOf(template).catch(failed(null));
    const made = jobTemplateOf({ template, survey, environment, ...referencesOf(template, lists) });
    const jobs = await jobsOf(id);
    progress(`Reading ${client.host}: ${++done} of ${records.length} templates`);
    return { ...made, jobs, launchers: launchers?.get(id) ?? [], ...(error && { error }) };
  };
  const limit = (await import('p-limit')).default(AT_ONCE);
  const templates = await Promise.all(records.map((record) => limit(read, record))).finally(() => limit.clearQueue());
  return { location: client.host, templates, counting: countingOn(switches), notes };
}

function slim(record: JsonObject): JsonObject {
  const summaries = NAMED.map((field) => [field, objectAt(record, 'summary_fields', field) ?? null] as const);
  return { ...omit(record, 'related', 'description'), summary_fields: Object.fromEntries(summaries) };
}

/** A list holds only what the login may see, and says nothing of the rest. */
async function visibilityNotes(client: ControllerClient): Promise<string[]> {
  const [me] = objectsIn((await client.getIfShown('me/').catch(unlessRefusal(undefined)))?.results);
  if (!me || me.is_superuser || me.is_system_auditor) return [];
  return ['The login is not a system auditor, so there may be templates and jobs that it does not see.'];
}

function referencesOf(
  template: JsonObject,
  { projects, organizations, inventories }: Lists,
): Pick<TemplateRecords, 'organization' | 'project' | 'inventoryVars'> {
  const nameAt = (record: JsonObject | undefined, field: string, list: ById): string | null =>
    textIn(list.get(record?.[field]) ?? objectAt(record, 'summary_fields', field), 'name') || null;
  const record = projects.get(template.project);
  const organization = nameAt(template, 'organization', organizations);
  return {
    organization,
    project: template.project
      ? {
          name: nameAt(template, 'project', projects) ?? `number ${textIn(template, 'project')}`,
          organization: nameAt(record, 'organization', organizations) ?? organization,
          record,
          unreadBecause: 'the login has no permission for it',
        }
      : undefined,
    inventoryVars: Object.keys(asVariables(inventories.get(template.inventory)?.variables) ?? {}),
  };
}

/**
 * The first that is set of the template's, its project's, its organization's and its inventory's organization's. Past
 * those, or past one that the login can't see, only the template's own page tells.
 */
function environmentFinder(
  client: ControllerClient,
  { projects, organizations, inventories, environments }: Lists,
  switches: JsonObject,
): (template: JsonObject) => Promise<ExecutionEnvironment | null> {
  const named = (record: JsonObject | undefined): ExecutionEnvironment | null =>
    record ? { name: textIn(record, 'name'), image: textIn(record, 'image') || null } : null;
  const asked = new Map<string, Promise<JsonObject | undefined>>();
  return async (template) => {
    const { project, organization, inventory } = template;
    const ofInventory = inventories.get(inventory)?.organization;
    const holders = [
      template,
      ...(project ? [projects.get(project)] : []),
      ...(organization ? [organizations.get(organization)] : []),
      ...(inventory ? [organizations.get(ofInventory)] : []),
    ];
    const fieldOf = (holder: JsonObject): string =>
      holder === template ? 'execution_environment' : 'default_environment';
    const index = holders.findIndex((holder) => !holder || holder[fieldOf(holder)]);
    const holder = holders[index];
    const set =
      holder && (environments.get(holder[fieldOf(holder)]) ?? objectAt(holder, 'summary_fields', fieldOf(holder)));
    if (set) return named(set);
    const key =
      index < 0 ? 'default' : JSON.stringify([template.execution_environment, project, organization, inventory]);
    const resolved = await remember(asked, key, async () => {
      const page = await client.get(`job_templates/${textIn(template, 'id')}/`).catch((error: unknown) => {
        asked.delete(key);
        throw error;
      });
      return objectAt(page, 'summary_fields', 'resolved_environment');
    });
    return named(resolved ?? (index < 0 ? environments.get(switches.DEFAULT_EXECUTION_ENVIRONMENT) : undefined));
  };
}

/** By the template that they start. */
async function readLaunchers(client: ControllerClient): Promise<Map<unknown, Launcher[]>> {
  const all = (path: string): Promise<JsonObject[]> => listOfAll(pagesOf(client, path, { isOptional: true }), slim);
  const workflows = new Map<unknown, JsonObject>();
  for (const workflow of await all('workflow_job_templates/')) {
    const path = `workflow_job_templates/${textIn(workflow, 'id')}/survey_spec/`;
    workflows.set(workflow.id, {
      ...workflow,
      survey: (workflow.survey_enabled && (await client.getIfShown(path))) ?? null,
    });
  }
  const launchers = new Map<unknown, Launcher[]>();
  const add = ({ unified_job_template: id }: JsonObject, launcher: Launcher): unknown =>
    remember(launchers, id, () => []).push(launcher);
  for (const node of workflows.size > 0 ? await all('workflow_job_template_nodes/') : []) {
    const workflow = workflows.get(node.workflow_job_template);
    if (workflow) add(node, launcherOf('workflow', textIn(workflow, 'name'), [workflow, node]));
  }
  for (const schedule of await all('schedules/'))
    if (schedule.enabled) add(schedule, launcherOf('schedule', textIn(schedule, 'name'), [schedule]));
  return launchers;
}
