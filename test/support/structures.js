// Small playbooks, each with one keyword or structure that Ansible's loader may refuse.
import { readFileSync } from 'node:fs';

const inPlay = (text) => `- {hosts: all, ${text}}`;
const inTasks = (text) => inPlay(`tasks: [${text}]`);
const inHandlers = (text) => inPlay(`handlers: [${text}]`);
const inRole = (file, text) => ({ playbook: inPlay('roles: [OWN]'), [`roles/OWN/${file}/main.yml`]: text });

const PLACES = {
  play: (pair) => inPlay(`gather_facts: false, ${pair}`),
  import_playbook: (pair) => `- {import_playbook: other.yml, ${pair}}`,
  block: (pair) => inTasks(`{block: [ping: ], ${pair}}`),
  task: (pair) => inTasks(`{ping: , ${pair}}`),
  handler: (pair) => inHandlers(`{ping: , ${pair}}`),
  include_tasks: (pair) => inTasks(`{include_tasks: steps.yml, ${pair}}`),
  import_tasks: (pair) => inTasks(`{import_tasks: steps.yml, ${pair}}`),
  include_role: (pair) => inTasks(`{include_role: {name: web}, ${pair}}`),
  import_role: (pair) => inTasks(`{import_role: {name: web}, ${pair}}`),
  handler_include: (pair) => inHandlers(`{include_tasks: steps.yml, ${pair}}`),
  handler_import: (pair) => inHandlers(`{import_tasks: steps.yml, ${pair}}`),
  role_entry: (pair) => inPlay(`roles: [{role: web, ${pair}}]`),
  role_metadata: (pair) => inRole('meta', `{${pair}}`),
  loop_control: (pair) => inTasks(`{ping: , loop: [1], loop_control: {${pair}}}`),
};

/** These hold content or name it, so `STRUCTURES` tries them. */
const HOLDS_CONTENT = /^(block|rescue|always|(pre_|post_)?tasks|handlers|roles?|dependencies|action|import_playbook)$/;
const table = JSON.parse(readFileSync(new URL('../../src/catalog/core-keywords.json', import.meta.url), 'utf8'));
const KEYWORDS = new Set([
  ...Object.values(table).flatMap((lists) => Object.keys(PLACES).flatMap((place) => lists[place]?.split(' ') ?? [])),
  ...['sudo', 'user', 'static', 'with_items'],
]);
const VALUES = ['', 'a', '1', 'true', '[a]', '{a: b}', '"{{ a | default(1) }}"'];

/** Every keyword of any release, in every place, with each kind of value. */
export const GRID = Object.entries(PLACES).flatMap(([place, write]) =>
  [...KEYWORDS]
    .filter((keyword) => !HOLDS_CONTENT.test(keyword))
    .flatMap((keyword) => VALUES.map((value) => [`${place} ${keyword}: ${value}`, write(`${keyword}: ${value}`)])),
);

const written = (write, ...texts) => texts.map((text) => write(text));

export const STRUCTURES = [
  ...written(inPlay, 'task: [ping: ]', 'user: a, remote_user: b', 'tasks: {ping: }', 'tasks: a', 'tasks: , roles: '),
  ...written(inPlay, 'tasks: [null]', 'tasks: [ping]', 'tasks: [[ping: ]]', 'roles: web', 'roles: [[web]]'),
  ...written(inPlay, 'roles: [{tags: a}]', 'roles: [{name: web}]', 'roles: [{src: web}]', 'roles: ["web,1.0"]'),
  ...written(inPlay, 'vars: [a: 1]', 'vars: []', 'vars: {a-b: 1}', 'vars: {a.b: 1}', 'vars: {1a: 1}', 'vars: {_a1: 1}'),
  ...written(inPlay, 'vars: {class: 1}', 'vars: {"true": 1}', 'vars: {"not": 1}', 'vars: {é: 1}', 'vars: {"None": 1}'),
  ...written(inPlay, 'vars_prompt: [name: a]', 'vars_prompt: {name: a}', 'vars_prompt: [{name: a, secret: true}]'),
  ...written(inPlay, 'vars_prompt: [prompt: a]', 'vars_prompt: [{name: a, when: b}]', 'module_defaults: {ping: {}}'),
  ...written(inPlay, 'module_defaults: [ping: {}]', 'module_defaults: {"{{ a }}": {}}', 'tags: [1, [a]]'),
  ...written((hosts) => `- {hosts: ${hosts}, tasks: []}`, '""', '[]', '[a, null]', '[a, 1]', '[[a]]', '[a, b]'),
  '- {hosts: all}\n- include: other.yml',
  '- {hosts: all}\n- ansible.builtin.include: other.yml',
  '- {hosts: all}\n- include_tasks: steps.yml',
  '- {hosts: all}\n- ansible.legacy.import_playbook: other.yml',
  '- {import_playbook: other.yml, ansible.builtin.import_playbook: other.yml}',
  '- {import_playbook: other.yml, tasks: []}',
  ...written((value) => `- import_playbook: ${value}`, '', '[other.yml]', '{file: other.yml}'),
  ...written(inTasks, '{block: [ping: ], debug: }', '{block: }', '{block: []}', '{block: [null]}', '{block: a}'),
  ...written(inTasks, '{rescue: [ping: ]}', '{always: [ping: ]}', '{block: [], always: [ping: ]}', '{rescue: []}'),
  ...written(inTasks, '{block: [ping: ], rescue: }', '{block: [ping: ], always: []}', '{block: [block: [ping: ]]}'),
  ...written(inTasks, '{name: a}', '{ping: , debug: }', '{ping: [a]}', '{ping: 1}', '{ping: true}', '{command: true}'),
  ...written(inTasks, '{ping: "{{ a }}"}', '{ping: data=a}', '{ping: {_ansible_debug: 1}}', '{command: "a \'b"}'),
  ...written(inTasks, '{shell: "a {{ b"}', '{shell: "a \'b\' \\"c\\""}', '{shell: {cmd: "a \'b"}}', '{shell: "a }}"}'),
  ...written(
    inTasks,
    '{shell: "# it\'s\\na"}',
    '{shell: "echo ${#a}"}',
    '{shell: "a \\\\\'b"}',
    '{shell: "a {{b}}}}"}',
  ),
  ...written(inTasks, '{action: ping}', '{action: {module: ping}}', '{action: {data: a}}', '{action: [ping]}'),
  ...written(inTasks, '{action: ping, local_action: ping}', '{action: ping, debug: }', '{local_action: ping}'),
  ...written(inTasks, '{ping: , loop: [1], with_items: [1]}', '{ping: , with_items: [1], loop: [1]}'),
  ...written(inTasks, '{ping: , with_items: [1], with_list: [1]}', '{ping: , with_item: [1]}', '{ping: , with_own: a}'),
  ...written(inTasks, '{ping: , register: a-b}', '{ping: , register: a.b}', '{ping: , register: ""}'),
  ...written(inTasks, '{ping: , register: {a-b: c}}', '{ping: , vars: [a: 1]}', '{ping: , vars: {a b: 1}}'),
  ...written(inTasks, '{include_tasks: }', '{import_tasks: {}}', '{include_tasks: {file: steps.yml}}'),
  ...written(inTasks, '{include_tasks: steps.yml a=1}', '{import_tasks: {file: steps.yml, name: a}}'),
  ...written(inTasks, '{include_tasks: {name: steps.yml}}', '{include_tasks: {file: steps.yml, apply: {tags: a}}}'),
  ...written(inTasks, '{import_tasks: {file: steps.yml, apply: {tags: a}}}', '{include_tasks: file=steps.yml}'),
  ...written(inTasks, '{include_tasks: {file: steps.yml, apply: a}}', '{include_tasks: {file: steps.yml, apply: }}'),
  ...written(
    inTasks,
    '{include_tasks: steps.yml, args: {apply: {tags: a}}}',
    '{local_action: include_tasks steps.yml}',
  ),
  ...['include_role', 'ansible.builtin.import_role'].flatMap((action) =>
    written(
      (value) => inTasks(`{${action}: ${value}}`),
      ...['web', 'name=web', '{role: web}', '{tasks_from: main}', '{name: web, task_from: main}'],
      ...['{name: web, tasks_from: [main]}', '{name: web, vars_from: }', '{name: web, apply: {tags: a}}'],
      ...['{name: web, public: true}', '{name: web, rescuable: true}', '{name: web, rescuable: false}'],
      ...['{name: web, vars: {a: 1}}', '{name: web, private: true}', '{name: web, allow_duplicates: false}'],
    ),
  ),
  ...written(inHandlers, '{include_role: {name: web}}', '{import_role: {name: web}}', '{block: [ping: ]}'),
  ...written(inHandlers, '{block: [block: [ping: ]]}', '{meta: end_role}', '{meta: flush_handlers}'),
  ...written(inHandlers, '{block: [{ping: , listen: a}]}', '{block: [ping: ], listen: a}'),
  ...written(inTasks, '{meta: end_role}', '{meta: end_play}', '{import_playbook: other.yml}'),
  ...written((text) => inRole('tasks', text), '- meta: end_role', '- {ping: , listen: a}', 'ping:', '[]'),
  ...written((text) => inRole('handlers', text), '- {ping: , listen: a}', '- include_role: {name: web}', 'ping:'),
  ...written((text) => inRole('meta', text), '[a]', '', 'dependencies: web', 'dependencies: [web]', 'dependencies:'),
  ...written((text) => inRole('meta', text), 'dependencies: {}', 'dependencies: ""', 'dependencies: [src: web]'),
  ...written((text) => inRole('meta', text), 'author: a', 'dependencies: [{role: web, tags: 1}]', '[]'),
  ...written((text) => inRole('defaults', text), '[a]', 'a', '', '[]', 'a-b: 1'),
  ...written((text) => inRole('vars', text), '[a: 1]', 'a: 1'),
  { playbook: inHandlers('{import_tasks: OWN-steps.yml}'), 'OWN-steps.yml': '- {ping: , listen: a}' },
  { playbook: inTasks('{import_tasks: OWN-steps.yml}'), 'OWN-steps.yml': '- {ping: , listen: a}' },
  { playbook: inTasks('{import_tasks: OWN-steps.yml}'), 'OWN-steps.yml': 'ping:' },
].map((each) => [typeof each === 'string' ? each : Object.entries(each).flat().slice(1).join(' | '), each]);

/** One project with all the cases. The files of the one at index 7 have `case7` in their names. */
export function filesOf(cases) {
  const own = cases.flatMap(([, each], index) =>
    Object.entries(typeof each === 'string' ? { playbook: each } : each).map((file) =>
      file.map((text) => text.replace(/^playbook$/, 'OWN.yml').replaceAll('OWN', `case${index}`)),
    ),
  );
  return {
    'other.yml': '- {hosts: all, tasks: []}',
    'steps.yml': '- ping:',
    'roles/web/tasks/main.yml': '- ping:',
    'lookup_plugins/own.py': 'from ansible.plugins.lookup.items import LookupModule',
    ...Object.fromEntries(own),
  };
}

/** For each case, the first error that a report has against it, or null. */
export function errorsOf(cases, { findings }) {
  const errors = cases.map(() => null);
  for (const { file, severity, message } of findings) {
    const index = /case(\d+)/.exec(file)?.[1];
    if (severity === 'error' && index) errors[index] ??= message;
  }
  return errors;
}

/** From 2.19 the loader takes this, and it fails when the task runs. */
export const FAILS_LATER = '- {hosts: all, tasks: [{import_playbook: other.yml}]}';
