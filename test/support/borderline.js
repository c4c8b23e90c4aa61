// Small projects on either side of a rule. Each row has what `check` reports, and whether Ansible's run succeeds.
import { collection } from './index.js';

const local = (...tasks) =>
  `- hosts: localhost\n  gather_facts: false\n  tasks:\n${tasks.map((task) => `    - ${task}\n`).join('')}`;
const docs = (options) => `DOCUMENTATION = '''\noptions: ${options}\n'''\n`;
const action = (options, body, head = '') => `${docs(options)}from ansible.plugins.action import ActionBase
class ActionModule(ActionBase):
    ${head}
    def run(self, tmp=None, task_vars=None):
        super().run(tmp, task_vars)
        args = self._task.args
        ${body}
`;
const module = (options, spec, head = '') => `${docs(options)}from ansible.module_utils.basic import AnsibleModule
${head}
AnsibleModule(argument_spec=dict(
    ${spec}
)).exit_json()
`;
const CHOICES = `digit: {choices: ['0', '1']}, word: {choices: ['no', safe]}, twice: {choices: ['no', 'off']},
  spelt: {choices: ['false', 'true']}, count: {type: int, choices: [1, 2]}, tone: {choices: [low]}`;
const TOOLS = collection('acme.tools', {
  files: {
    'plugins/action/greet.py': action('{name: {}}', "return {'msg': args.get('loud')}"),
    'plugins/action/strict.py': action('{name: {}}', 'return {}', "_VALID_ARGS = frozenset(('name', 'old'))"),
    'plugins/action/relay.py': action(
      '{name: {required: true}}',
      "return self._execute_module('ansible.builtin.ping', args, task_vars=task_vars)",
    ),
    'plugins/action/both.py': action('{}', "args.pop('local', None); return self._execute_module(task_vars=task_vars)"),
    'plugins/modules/both.py': module('{name: {}}', 'name=dict()'),
    'plugins/modules/pick.py': module(
      `{${CHOICES}}`,
      `digit=dict(choices=['0', '1']), word=dict(choices=['no', 'safe']), twice=dict(choices=['no', 'off']),
    spelt=dict(choices=['false', 'true']), count=dict(type='int', choices=[1, 2]), tone=dict(choices=TONES)`,
      "TONES = ['low', 'high']",
    ),
    'plugins/modules/stale.py': module(
      '{name: {}, members: {required: true}}',
      'name=dict(),\n    # members=dict(required=True)',
    ),
  },
});
const task = (text, ...rest) => [text, { ...TOOLS, 'site.yml': local(text) }, ...rest];

const DEBUG = '- debug: {msg: reached}';
const agent = (target, vars = '{}') => ({
  'site.yml': `- {hosts: localhost, gather_facts: false, vars: ${vars}, roles: [agent/common]}`,
  'roles/agent/common/tasks/main.yml': `- include_tasks: "${target}"`,
  'roles/agent/linux/tasks/main.yml': '- include_tasks: install.yml\n- import_tasks: more/start.yml',
  'roles/agent/linux/tasks/install.yml': DEBUG,
  'roles/agent/linux/tasks/more/start.yml': DEBUG,
});
const SYSTEM = "{{ lookup('env', 'NO_SUCH_VARIABLE') or 'linux' }}";
const withData = (main) => ({
  'site.yml': '- {hosts: localhost, gather_facts: false, roles: [acl]}',
  'roles/acl/tasks/main.yml': main,
  'roles/acl/tasks/rules.json': '[{"RULE:1": {"port": 22}, "OP": "SET"}]',
  'roles/acl/tasks/people.yml': '- {name: a, team: b, floor: 2}',
});

export const BORDERLINE = [
  task('acme.tools.greet: {name: a, loud: true}', [], true),
  task('acme.tools.greet: {name: a, lowd: true}', ['warning unknown-option'], true),
  task('acme.tools.greet: {msg: a}', ['info unknown-option'], true),
  task('acme.tools.strict: {old: a}', [], true),
  task('acme.tools.strict: {older: a}', ['warning unknown-option'], false),
  task('acme.tools.relay: {data: a}', ['warning missing-required-option', 'info unknown-option'], true),
  task('acme.tools.both: {local: a}', [], true),
  task('acme.tools.both: {remote: a}', ['warning unknown-option'], false),
  task('acme.tools.stale: {name: a}', [], true),
  task('ping: {colour: "{{ colour | default(omit) }}"}', ['warning unknown-option'], true),
  task('acme.tools.pick: {digit: false, word: false, spelt: true, count: "02", tone: high}', [], true),
  task('acme.tools.pick: {digit: "True", count: 1}', [], true),
  task('acme.tools.pick: digit=1 word=False', [], true),
  task('acme.tools.pick: {digit: "false"}', ['error invalid-choice'], false),
  task('acme.tools.pick: {word: true}', ['error invalid-choice'], false),
  task('acme.tools.pick: {twice: false}', ['error invalid-choice'], false),
  task('acme.tools.pick: spelt=no', ['error invalid-choice'], false),
  task('acme.tools.pick: {tone: flat}', ['error invalid-choice'], false),
  task('debug: {!!merge <<: {msg: a}}', [], true),
  task('debug: {!!merge "any": [{msg: a}]}', [], true),
  task('debug: {!<tag:yaml.org,2002:merge> <<: {msg: !<tag:yaml.org,2002:str> 1}}', [], true),
  task('debug: {!!str <<: {msg: a}}', ['error unknown-option'], false),
  task('debug: {msg: !!merge a}', ['error invalid-content'], false),
  task('include_role: greet', ['error invalid-content'], false),
  task('import_role: {tasks_from: a}', ['error invalid-content'], false),
  ['an include beside a file under role_path', agent(`{{ role_path }}/../${SYSTEM}/tasks/main.yml`), [], true],
  [
    'an include beside a file under playbook_dir',
    agent(`{{ playbook_dir }}/roles/agent/${SYSTEM}/tasks/main.yml`),
    [],
    true,
  ],
  ['an include beside a file by a relative path', agent(`../../${SYSTEM}/tasks/main.yml`), [], true],
  [
    'an include beside a file under an unknown folder',
    agent("{{ lookup('pipe', 'pwd') }}/roles/agent/linux/tasks/main.yml"),
    [],
    true,
  ],
  // The path is found from the role's folder, but the next include joins it to the role's `tasks`.
  [
    'an include that Ansible loses',
    agent('../linux/tasks/main.yml'),
    ['error missing-include', 'error missing-include'],
    false,
  ],
  ['data among the task files', withData(DEBUG), [], true],
  ['data that is included as tasks', withData('- include_tasks: rules.json'), ['error invalid-content'], false],
];
