import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { cover, replay } from '../../src/index.js';
import { collection, filesIn, fixture, folderOf, run } from './index.js';

export const WRITTEN = 'collections/ansible_collections/playgraph/project_resource_reporting';
export const QUERIES = 'extensions/audit/event_query.yml';

export const coverIn = (project, options) => cover(project, { isolated: true, ...options });
export const queriesIn = (project, path = WRITTEN) => parse(readFileSync(join(project, path, QUERIES), 'utf8'));

/** A module that returns `{[name]: {id, name}}`, and runs for real. */
export const returning = (name, summary) => `DOCUMENTATION = '''
short_description: ${summary}
options:
  name: {type: str, required: true}
  api_token: {type: str}
  region: {type: str}
'''
RETURN = '''
${name}: {type: dict, returned: always, contains: {id: {type: str, returned: always}, name: {type: str, returned: always}}}
'''
from ansible.module_utils.basic import AnsibleModule
module = AnsibleModule(argument_spec=dict(name=dict(required=True)))
module.exit_json(changed=True, ${name}=dict(id='${name}-' + module.params['name'], name='same'))
`;

/** acme.cloud, with two modules that can be drafted for and one that can't. */
export const cloud = ({ files, ...options } = {}) =>
  collection('acme.cloud', {
    modules: ['reboot'],
    ...options,
    files: {
      'plugins/modules/server.py': returning('server', 'Manage a cloud server'),
      'plugins/modules/volume.py': returning('volume', 'Manage a cloud volume'),
      ...files,
    },
  });

/** The part of amazon.aws that a shipped query needs, with these queries of its own. */
export const amazon = (queries, version = '12.0.0') =>
  collection('amazon.aws', {
    version,
    modules: ['ec2_instance', 'ec2_instance_info'],
    files: queries ? { [QUERIES]: JSON.stringify({ 'amazon.aws.ec2_instance_info': { query: queries } }) } : {},
  });

export const eventsOf = (...results) =>
  [
    ...results.map(([action, res]) => ({ event: 'runner_on_ok', event_data: { resolved_action: action, res } })),
    { event: 'playbook_on_stats', event_data: {} },
  ]
    .map((event) => `${JSON.stringify(event)}\n`)
    .join('');

export const edit = (path, change) => writeFileSync(path, change(readFileSync(path, 'utf8')));

export function addFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** A query that counts `.key` by its id, under this name. */
export const queryOf = (key, name) =>
  `.${key} | objects | select(.id) | {name: ${name}, canonical_facts: {id: .id}, facts: {device_type: "virtual_machine"}}`;

/** A query file, from keys and programs. */
export const queryFileOf = (programs) =>
  JSON.stringify(Object.fromEntries(Object.entries(programs).map(([key, query]) => [key, { query }])));

/** The names that a job with these events stores. */
export async function namesStored(project, events, options) {
  const job = join(folderOf({ 'job.jsonl': events }), 'job.jsonl');
  const { jobLost, nodes } = await replay(job, { project, isolated: true, ...options });
  return jobLost ? [] : nodes.map(({ name }) => name);
}

/** Runs git in a folder, as someone with no settings of their own. */
export const gitIn =
  (cwd, env) =>
  (...args) =>
    run('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.org', ...args], { cwd, env });

/** A collection that the first release of cover wrote, and that a user then edited. */
export const releasedCollection = () =>
  Object.fromEntries(
    Object.entries(filesIn(fixture('stored/written'))).map(([name, text]) => [join(WRITTEN, name), text]),
  );
