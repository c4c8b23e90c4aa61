// A controller whose jobs have events and stored rows.
import { controllerWith, IMAGE, repositoryOf, scanController, serve } from './controller-calls.js';
import { daysAgo } from './controller.js';
import { returning } from './cover.js';
import { collection, play, sharedFolderOf } from './index.js';
import { INSTALL } from './usage.js';

const queryOf = (list) => ({
  query: `${list} | objects | {name: .id, canonical_facts: {id: .id}, facts: ({device_type: (.type // "virtual_machine")} + (.facts // {}))}`,
});

/** An image's collections: `vm` and `vm_info` have queries, `cover` drafts one for `volume`, and `reboot` gets none. */
export const imageFiles = (queries = { 'acme.cloud.vm': queryOf('.vm'), 'acme.cloud.vm_info': queryOf('.vms[]?') }) =>
  collection('acme.cloud', {
    at: '.',
    modules: ['vm', 'vm_info', 'reboot'],
    files: {
      'plugins/modules/volume.py': returning('volume', 'Manage a cloud volume'),
      'extensions/audit/event_query.yml': JSON.stringify(queries, null, 1),
    },
  });

export const SITE = { 'site.yml': play('acme.cloud.vm:', 'acme.cloud.vm_info:', 'acme.cloud.volume:') };
export const IMAGES = ['--image', `${IMAGE}=${await sharedFolderOf(imageFiles())}`];

export const resultOf = (action, res, event = 'runner_on_ok') => ({
  event,
  event_data: { task: 'Work', task_action: action, resolved_action: action, res },
});
export const vm = (id, rest = {}, changed = true) => resultOf('acme.cloud.vm', { changed, vm: { id, ...rest } });
export const listed = (...ids) => resultOf('acme.cloud.vm_info', { changed: false, vms: ids.map((id) => ({ id })) });
export const volume = (id) => resultOf('acme.cloud.volume', { changed: true, volume: { id, name: 'data' } });
export const recap = (hosts = ['localhost']) => ({
  event: 'playbook_on_stats',
  event_data: { ok: Object.fromEntries(hosts.map((host) => [host, 1])) },
});
export const START = { event: 'playbook_on_start', event_data: {} };
export const COLLECTIONS = { 'acme.cloud': { version: '1.0.0' } };

/**
 * A controller with the templates Build (10, of Acme) and Report (11, of Beta). Each job has its `results`, or all its
 * `events`, and the `names` that it stored. Its other keys are fields of its record.
 */
export function controllerOf(jobs, rest = {}, repository = repositoryOf(SITE)) {
  const data = controllerWith(
    [
      { name: 'Build', organization: 1 },
      { name: 'Report', organization: 2 },
    ],
    {
      organizations: [
        { id: 1, name: 'Acme' },
        { id: 2, name: 'Beta' },
      ],
      ping: { install_uuid: INSTALL },
      settings: { INDIRECT_NODE_COUNTING_ENABLED: true },
      hosts: [{ id: 1, name: 'localhost' }],
      jobs: [],
      events: {},
      stored: {},
      ...rest,
    },
    repository,
  );
  for (const job of jobs) addJob(data, { scm_revision: repository.commit, ...job });
  return data;
}

export function addJob(data, { results = [], events, names = [], collections = COLLECTIONS, pending, ...record }) {
  const id = data.jobs.length + 1;
  const template = data.job_templates.find((each) => each.id === (record.job_template ?? 10));
  const finished = record.finished ?? daysAgo(1);
  data.jobs.push({
    ...{ id, name: template.name, job_template: template.id, organization: template.organization, project: 1 },
    ...{ execution_environment: 1, inventory: 1, scm_branch: '', scm_revision: data.jobs[0]?.scm_revision },
    ...{ started: finished, finished, ...record },
  });
  data.events[id] = events ?? [START, ...results, recap()];
  if (data.stored) data.stored[id] = { names, collections, pending };
}

/** Runs `controller --count`. `urls` has each request, and `served` each event that was sent. */
export async function countOn(data, args = IMAGES, output = undefined) {
  const server = (data.server ??= await serve(data, {
    intercept: (call) => (data.urls.push(call.url), data.intercept?.(call)),
    onReply: (path, _, body) => path.endsWith('job_events/') && data.served.push(...(body?.results ?? [])),
  }));
  Object.assign(data, { urls: [], served: [] });
  const result = await scanController(server.env, ['--count', ...args], output);
  const nodes = result.summary?.nodes;
  return { ...result, nodes, checks: nodes?.jobs.map(({ check, reason }) => reason ?? check) };
}
