import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { cover } from '../../dist/index.js';
import { collection } from './index.js';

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
