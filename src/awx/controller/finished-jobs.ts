import type { JsonObject } from '../../base/json.js';
import { remember } from '../../base/maps.js';
import type { Progress } from '../../base/progress.js';
import type { Period } from '../usage/period.js';
import type { ControllerClient } from './client.js';
import { readEarlierImages } from './earlier-images.js';
import { numberIn, objectAt, textIn } from './fields.js';
import { jobTemplateOf, type ExecutionEnvironment, type TemplateProject } from './job-template.js';
import { listOfAll, pagesOf } from './pages.js';

/** What a job ran with. Jobs that had the same share one of these. */
export interface JobSetup {
  /** With the job's own commit as its `revision`. Null if the project has been deleted. */
  readonly project: TemplateProject | null;
  /** Null if it has been deleted. */
  readonly environment: ExecutionEnvironment | null;
}

export interface FinishedJob {
  readonly id: number;
  /** The name that its template had when it was launched. */
  readonly name: string;
  /** Null if the template has been deleted. */
  readonly templateId: number | null;
  readonly organization: string | null;
  readonly inventory: number | null;
  readonly playbook: string;
  readonly status: string;
  /** Whether the controller explains why it did not run, as it does when the project could not be synced. */
  readonly isExplained: boolean;
  /** An ISO time in UTC. */
  readonly finished: string;
  readonly setup: JobSetup;
}

/** The jobs that ended in a period, in the order of their ids. */
export async function readFinishedJobs(
  client: ControllerClient,
  { start, end }: Period,
  progress: Progress,
): Promise<FinishedJob[]> {
  const byId = async (path: string): Promise<Map<unknown, JsonObject>> =>
    new Map(await listOfAll(pagesOf(client, path, { isOptional: true }), (item) => [item.id, item] as const));
  const lists = {
    project: await byId('projects/'),
    organization: await byId('organizations/'),
    execution_environment: await byId('execution_environments/'),
  };
  // A summary names an object even where the login may not read it.
  const referenceOf = (record: JsonObject | undefined, field: keyof typeof lists): JsonObject | undefined =>
    lists[field].get(record?.[field]) ?? objectAt(record, 'summary_fields', field);
  const organizationOf = (record: JsonObject | undefined): string | null =>
    textIn(referenceOf(record, 'organization'), 'name') || null;

  const earlierImage = await readEarlierImages(client, lists.execution_environment.values(), start);
  const imageOf = (job: JsonObject): string =>
    earlierImage(job.execution_environment, Date.parse(textIn(job, 'started'))) ??
    textIn(referenceOf(job, 'execution_environment'), 'image');

  const setupOf = (job: JsonObject): JobSetup => {
    const [record, environment] = [lists.project.get(job.project), referenceOf(job, 'execution_environment')];
    const named = {
      name: textIn(referenceOf(job, 'project'), 'name') || `number ${textIn(job, 'project')}`,
      organization: organizationOf(record),
      record,
      unreadBecause: 'the login has no permission for it',
    };
    const rest = { organization: null, inventoryVars: [], survey: undefined, environment: null };
    const { project } = jobTemplateOf({ ...rest, template: job, project: job.project ? named : undefined });
    return {
      project: project && { ...project, revision: textIn(job, 'scm_revision') },
      environment: environment ? { name: textIn(environment, 'name'), image: imageOf(job) || null } : null,
    };
  };
  const setups = new Map<string, JobSetup>();
  const jobOf = (job: JsonObject): FinishedJob => ({
    id: numberIn(job, 'id') ?? 0,
    name: textIn(job, 'name'),
    templateId: numberIn(job, 'job_template') ?? null,
    organization: organizationOf(job),
    inventory: numberIn(job, 'inventory') ?? null,
    playbook: textIn(job, 'playbook'),
    status: textIn(job, 'status'),
    isExplained: textIn(job, 'job_explanation') !== '',
    finished: new Date(textIn(job, 'finished')).toISOString(),
    setup: remember(
      setups,
      JSON.stringify([job.project, job.scm_branch, job.scm_revision, job.execution_environment, imageOf(job)]),
      () => setupOf(job),
    ),
  });

  const filter = {
    finished__gte: new Date(start).toISOString(),
    ...(end < Date.now() && { finished__lt: new Date(end).toISOString() }),
  };
  const jobs: FinishedJob[] = [];
  for await (const { total, items } of pagesOf(client, 'jobs/', { filter })) {
    jobs.push(...items.map(jobOf));
    progress(`Listing the jobs of ${client.host}: ${jobs.length} of ${total}`);
  }
  return jobs;
}
