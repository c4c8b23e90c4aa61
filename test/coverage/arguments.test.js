// A task's status by its arguments. test/ansible/tasks.test.js holds the shipped rules to real runs.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cover } from '../../src/index.js';
import { QUERIES, queryFileOf } from '../support/cover.js';
import { collection, folderOf, play, playgraph, QUERY, scanFolder, schemaErrors } from '../support/index.js';

const KUBERNETES = collection('kubernetes.core', {
  version: '6.0.0',
  modules: ['k8s', 'k8s_info', 'k8s_exec'],
  files: { 'meta/runtime.yml': 'action_groups: {k8s: [k8s, k8s_info], helm: []}' },
});
const DOCKER = collection('community.docker', { version: '5.0.0', modules: ['docker_container'] });
const LIBVIRT = collection('community.libvirt', { version: '2.4.0', modules: ['virt'] });
const F5 = collection('f5networks.f5_modules', { modules: ['bigip_pool'] });

const isOurs = ({ module }) => !module?.startsWith('ansible.builtin.');
const brief = ({ status, reason, unknownArgument }) => reason ?? (unknownArgument ? `${status}?` : status);

/** The outcome of each task after `cover`, which must be what the scan before it promised. */
async function outcomesOf(files, options = {}) {
  const project = folderOf({ ...KUBERNETES, ...DOCKER, ...LIBVIRT, ...files });
  const { afterCover } = (await scanFolder(project, options)).coverage;
  await cover(project, { isolated: true, ansibleCore: options.ansibleCore });
  const { coverage } = await scanFolder(project, options);
  expect(schemaErrors('coverage', coverage)).toEqual([]);
  expect(coverage.summary).toEqual(afterCover.summary);
  return coverage.tasks.filter(isOurs).map(brief);
}

/** Each row is a task's text and its outcome. A task is all on one line. */
async function expectRows(rows, files = {}, options = {}) {
  const outcomes = await outcomesOf({ 'site.yml': play(...rows.map(([task]) => `{${task}}`)), ...files }, options);
  expect(outcomes.map((outcome, index) => [rows[index][0], outcome])).toEqual(rows);
}

describe('the kind of a Kubernetes object', () => {
  test('in the arguments', () =>
    expectRows([
      ['k8s: {kind: Deployment}', 'covered'],
      ['k8s: {kind: Namespace}', 'no-node'],
      ['k8s: kind=Secret name=a', 'no-node'],
      ['k8s_info: {kind: deployments}', 'covered'],
      ['k8s_info: {kind: Pod}', 'result-varies'],
      ['k8s: {kind: Pod, state: absent, label_selectors: [app=web]}', 'result-varies'],
      ['k8s: {kind: Pod, state: absent, label_selectors: [], definition: {metadata: {name: a}}}', 'covered'],
      ['k8s: {kind: Node, api: config.openshift.io/v1}', 'no-node'],
      ['k8s: {kind: Node, api_version: "{{ a }}"}', 'covered?'],
      ['k8s: {kind: Secret, api_version: "{{ a }}", state: "{{ b }}"}', 'no-node'],
      ['k8s: {kind: "{{ a }}"}', 'covered?'],
      ['k8s: {kind: "{{ a }}"}, vars: {a: Secret}', 'no-node'],
      [`k8s: {kind: "{{ 'Secret' if a else 'ConfigMap' }}"}`, 'no-node'],
      [`k8s: {kind: "{{ 'Secret' if a else 'Pod' }}"}`, 'covered?'],
      [`k8s: {kind: "{{ a | default('Secret') }}"}`, 'covered?'],
      ['k8s: "{{ a }}", vars: {a: {kind: Secret}}', 'no-node'],
      ['k8s: "{{ a }}"', 'covered?'],
      ['k8s: {name: a}, args: {kind: Secret}', 'no-node'],
      ['k8s: {kind: "{{ item }}"}, loop: [Secret, Service]', 'no-node'],
      ['k8s: {kind: "{{ item }}"}, loop: [Secret, Pod]', 'covered'],
      ['k8s: {kind: "{{ o.kind }}"}, with_items: [{kind: Role}], loop_control: {loop_var: o}', 'no-node'],
      ['k8s: {kind: "{{ item }}"}, loop: "{{ a }}"', 'covered?'],
      ['k8s: {kind: Secret}, no_log: true', 'no-node'],
      ['k8s: {kind: Pod}, no_log: true', 'no-log'],
      ['k8s: {kind: Pod}, check_mode: true', 'result-varies'],
      ['check_mode: true, block: [k8s: {kind: Pod}]', 'result-varies'],
      ['check_mode: true, block: [{k8s: {kind: Pod}, check_mode: false}]', 'covered'],
      ['k8s_info: {kind: Job}, check_mode: true', 'covered'],
      ['k8s: {kind: Deployment, state: absent}', 'covered'],
      ['k8s: {kind: ReplicaSet, state: absent}', 'result-unnamed'],
      ['kubernetes.core.k8s_exec: {pod: a}', 'result-unnamed'],
    ]));

  test('in a definition', () =>
    expectRows([
      ['k8s: {definition: {kind: Secret, data: {kind: Pod}}}', 'no-node'],
      ['k8s: {kind: Secret, inline: {kind: Pod}}', 'covered'],
      ['k8s: {kind: Secret, definition: {metadata: {name: a}}}', 'no-node'],
      ['k8s: {kind: Secret, definition: "{{ a }}"}', 'no-node'],
      ['k8s: {definition: "{{ a }}"}', 'covered?'],
      ['k8s: {definition: [{kind: Secret}, "{{ a }}"]}', 'covered?'],
      ['k8s: {resource_definition: [{kind: Secret}, {kind: Job}]}', 'covered'],
      ['k8s: {definition: {kind: List, items: [{kind: Secret}]}}', 'no-node'],
      ['k8s: {definition: {kind: List, items: [{kind: Pod}]}}', 'covered'],
      ['k8s: {definition: {kind: PodList, items: [{metadata: {}}]}}', 'covered'],
      ['k8s: {definition: {kind: List, items: "{{ a }}"}}', 'covered?'],
      ['k8s: {definition: "kind: Secret\\nmetadata: {name: {{ a }} }"}', 'no-node'],
      ['k8s: {definition: "{{ a | from_yaml }}"}, vars: {a: "kind: Secret\\nname: {{ b }}"}', 'no-node'],
      ['k8s: {definition: "{{ a }}"}, vars: {a: "{{ a }}"}', 'covered?'],
      ['k8s: {definition: "{{ a | combine(b) }}"}, vars: {a: {kind: Secret}}', 'covered?'],
    ]));

  const TEXTS = {
    plain: ['kind: Secret\n', 'no-node'],
    windows: ['\uFEFF---\r\nkind: "Secret"  # a comment\r\n---\r\nkind: Role\r\n', 'no-node'],
    second: ['kind: Secret\n--- # the workload\napiVersion: apps/v1\nkind: Deployment\n', 'covered'],
    nested: ['kind: HorizontalPodAutoscaler\nspec:\n  scaleTargetRef:\n    kind: Deployment\n', 'no-node'],
    embedded: ['kind: ConfigMap\ndata:\n  a: |\n    ---\n    kind: Pod\n', 'no-node'],
    commented: ['{#\nkind: Pod\n#}\n# kind: Pod\nkind: Secret\n', 'no-node'],
    either: ['{% if a %}\nkind: Pod\n{% else %}\nkind: Secret\n{% endif %}\n', 'covered?'],
    never: ['kind: Secret\n{% if false %}\n---\nkind: Pod\n{% endif %}\n', 'no-node'],
    always: [
      '{%- if false %}\nkind: Role\n{% elif true -%}\nkind: Pod\n{% else %}\nkind: Role\n{% endif %}',
      'covered',
    ],
    after: ['{% if a %}\nkind: Role\n{% endif %}\n---\nkind: Pod\n', 'covered'],
    neither: ['{% if a is defined and a | length > 1 %}\nkind: Role\n{% else %}\nkind: Secret\n{% endif %}', 'no-node'],
    own: ["{% set omit = 'Pod' %}\nkind: {{ omit }}\n", 'covered?'],
    looped: ['{% for a in\n  b %}\n---\nkind: Secret\nmetadata:\n  name: {{ a }}\n{% endfor %}\n', 'no-node'],
    indented: ['  kind: Pod\n  metadata: {}\n', 'covered'],
    list: ['kind: List\nitems:\n- kind: Secret\n- metadata: {}\n  kind: Pod\n', 'covered'],
    items: ['- kind: Secret\n-\n  kind: Role\n', 'no-node'],
    json: ['{\n  "kind": "Secret",\n  "size": {{ a }}\n}\n', 'no-node'],
    variable: ['kind: {{ a }}\n', 'covered?'],
    inline: ['kind: {% if a %}Pod{% else %}Secret{% endif %}\n', 'covered?'],
    included: ["kind: Secret\n---\n{% include 'other' %}\n", 'covered?'],
    dumped: ['kind: Secret\n{{ more | to_yaml }}\n', 'covered?'],
    vault: ['$ANSIBLE_VAULT;1.1;AES256\n6162\n', 'covered?'],
    empty: ['', 'covered?'],
  };
  test.each([
    ['template: NAME', 'templates'],
    ['src: NAME', 'files'],
    [`definition: "{{ lookup('ansible.builtin.template', 'NAME') | from_yaml }}"`, 'templates'],
  ])('in a file that is given as %s', (option, folder) =>
    expectRows(
      [...Object.entries(TEXTS), ['missing', ['', 'covered?']]].map(([name, [, outcome]]) => [
        `k8s: {${option.replace('NAME', name)}}`,
        outcome,
      ]),
      Object.fromEntries(Object.entries(TEXTS).map(([name, [text]]) => [`${folder}/${name}`, text])),
    ),
  );

  test("in a role's file, also one that an earlier task wrote", async () => {
    const tasks = [
      'k8s: {src: a.yml}',
      `k8s: {definition: "{{ lookup('file', role_path ~ '/files/a.yml') }}"}`,
      'k8s: {src: /etc/a.yml}',
      'k8s: {src: "/tmp/{{ guid }}/b.yml"}',
      'template: {src: "{{ item }}.j2", dest: "/tmp/{{guid}}/{{ item }}"}\n  loop: [b.yml, c.yml]',
      'k8s: {src: "/tmp/{{ guid }}/b.yml"}',
      'k8s: {src: "/tmp/{{ guid }}/c.yml"}',
      'template: {src: b.yml.j2, dest: "/tmp/{{ guid }}/c.yml"}',
      'k8s: {src: "/tmp/{{ guid }}/c.yml"}',
      'blockinfile: {path: "/tmp/{{ guid }}/b.yml", block: "kind: Pod"}',
      'k8s: {src: "/tmp/{{ guid }}/b.yml"}',
      'shell: sed -i s/Secret/Pod/ /tmp/{{ guid }}/c.yml',
      'k8s: {src: "/tmp/{{ guid }}/c.yml"}',
    ];
    const files = {
      'site.yml': '- {hosts: all, roles: [app]}',
      'files/a.yml': 'kind: Pod',
      'roles/app/files/a.yml': 'kind: Secret',
      'roles/app/templates/b.yml.j2': 'kind: Secret',
      'roles/app/templates/c.yml.j2': 'kind: Pod',
      'roles/app/tasks/main.yml': tasks.map((task) => `- ${task}\n`).join(''),
    };
    expect(await outcomesOf(files)).toEqual([
      'no-node',
      'no-node',
      'covered?',
      'covered?',
      'no-node',
      'covered',
      'no-node',
      'covered?',
      'covered?',
    ]);
  });

  test("counts under another's query, which may take every kind", async () => {
    const query =
      '.result | select(.metadata.uid) | {name: .metadata.uid, canonical_facts: .metadata | {uid}, facts: {device_type: "container"}}';
    const own = {
      [`collections/ansible_collections/kubernetes/core/${QUERIES}`]: queryFileOf({ 'kubernetes.core.k8s': query }),
    };
    const { coverage } = await scanFolder(folderOf({ ...KUBERNETES, ...own, 'site.yml': play('k8s: {kind: Secret}') }));
    expect(coverage.tasks.map(brief)).toEqual(['covered']);
  });

  test('is read although events name the action plugin, or the collection is missing', async () => {
    const routed = collection('kubernetes.core', {
      version: '2.4.0',
      modules: ['k8s', 'k8s_info'],
      files: {
        'plugins/action/k8s_info.py': '',
        'meta/runtime.yml': 'plugin_routing: {action: {k8s: {redirect: kubernetes.core.k8s_info}}}',
      },
    });
    const site = { 'site.yml': play('k8s: {kind: Pod}', 'k8s: {kind: Secret}') };
    expect(await outcomesOf({ ...routed, ...site })).toEqual(['covered', 'no-node']);
    expect((await scanFolder(folderOf(site))).coverage.tasks.map(brief)).toEqual(['collection-missing', 'no-node']);
  });
});

describe('module_defaults', () => {
  const under = (defaults, task = 'k8s_info: {}') => `module_defaults: ${defaults}, block: [{${task}}]`;
  test('give what a task leaves out', () =>
    expectRows([
      [under('{k8s_info: {kind: Secret}}'), 'no-node'],
      [under('{kubernetes.core.k8s: {kind: Secret}}', 'k8s_info: {kind: Job}'), 'covered'],
      [under('{group/kubernetes.core.k8s: {kind: Secret}}'), 'no-node'],
      [under('{group/k8s: {kind: Secret}}'), 'no-node'],
      [under('{k8s_info: {kind: Job}, group/k8s: {kind: Secret}}'), 'covered'],
      [under('{group/kubernetes.core.helm: {state: absent}}', 'k8s: {kind: ReplicaSet}'), 'covered'],
      [under('{k8s_info: "{{ a }}"}'), 'covered?'],
      [under('{docker_container: {state: absent}}', 'docker_container: {name: a}'), 'result-unnamed'],
      [under('{docker_container: {state: absent}}', 'docker_container: {state: started}'), 'covered'],
      [under('{docker_container: {state: absent}}', under('{docker_container: {}}', 'docker_container:')), 'covered'],
      ['docker_container: {}, module_defaults: {docker_container: {state: absent}}', 'result-unnamed'],
    ]));

  test.each([
    ['import_tasks: t.yml, module_defaults: DEFAULTS', 'result-unnamed'],
    ['include_tasks: {file: t.yml, apply: {module_defaults: DEFAULTS}}', 'result-unnamed'],
    ['include_tasks: t.yml, module_defaults: DEFAULTS', 'covered'],
    ['block: [include_tasks: t.yml], module_defaults: DEFAULTS', 'result-unnamed'],
  ])('reach a file that another caller has read before: %s', async (call, outcome) => {
    const second = `{${call.replace('DEFAULTS', '{docker_container: {state: absent}}')}}`;
    const files = {
      'site.yml': play('include_tasks: t.yml', 'import_tasks: t.yml', second),
      't.yml': '- docker_container:',
    };
    expect(await outcomesOf(files)).toEqual([outcome]);
  });
});

describe('callers', () => {
  const role = {
    'roles/box/defaults/main.yml': 'box_state: started',
    'roles/box/tasks/main.yml': '- docker_container: {state: "{{ box_state }}"}',
    'up.yml': '- {hosts: all, roles: [box]}',
  };
  test('each bring their own values, and the worst decides', async () => {
    const files = { ...role, 'zap.yml': '- {hosts: all, roles: [{role: box, box_state: absent}]}' };
    expect(await outcomesOf(files)).toEqual(['result-unnamed']);
    expect(await outcomesOf(files, { from: 'up.yml' })).toEqual(['covered']);
    expect(await outcomesOf(role, { extraVars: ['box_state=absent'] })).toEqual(['result-unnamed']);
  });

  test('that the tags leave out do not decide', async () => {
    const up = '- {hosts: all, roles: [{role: box, tags: up}, {role: box, box_state: absent, tags: down}]}';
    expect(await outcomesOf({ ...role, 'up.yml': up }, { tags: ['up'] })).toEqual(['covered']);
    expect(await outcomesOf({ ...role, 'up.yml': up }, { tags: ['down'] })).toEqual(['result-unnamed']);
  });

  test("give the items of an include's loop", async () => {
    const calls = (...loops) => play(...loops.map((loop) => `{include_tasks: t.yml, loop: ${loop}}`));
    const task = { 't.yml': '- k8s: {kind: "{{ item }}"}' };
    expect(await outcomesOf({ ...task, 'site.yml': calls('[Secret, Role]') })).toEqual(['no-node']);
    expect(await outcomesOf({ ...task, 'site.yml': calls('[Secret]', '[Pod]') })).toEqual(['covered']);
  });

  test("in a Molecule scenario do not decide, and the scenario's own tasks are exempt", async () => {
    const files = {
      ...role,
      'roles/box/molecule/default/molecule.yml': 'driver: {name: default}',
      'roles/box/molecule/default/cleanup.yml': '- {hosts: all, roles: [{role: box, box_state: absent}]}',
      'roles/box/molecule/default/create.yml': play('acme.gone.vm:', 'include_tasks: more.yml'),
      'roles/box/molecule/default/more.yml': '- k8s: {kind: Pod}',
    };
    expect(await outcomesOf(files)).toEqual(['test-only', 'test-only', 'covered']);
    const { coverage } = await scanFolder(folderOf(files), { from: 'roles/box/molecule/default/create.yml' });
    expect(coverage.tasks.filter(isOurs).map(brief)).toEqual(['collection-missing', 'collection-missing']);
  });

  test("among a collection's integration targets are tests, unless a playbook runs them too", async () => {
    const target = (name) => ({ [`tests/integration/targets/${name}/tasks/main.yml`]: '- acme.gone.vm:' });
    const files = {
      ...target('a'),
      ...target('b'),
      'playbooks/site.yml': play('import_tasks: ../tests/integration/targets/b/tasks/main.yml'),
    };
    const outcomes = async (more) =>
      (await scanFolder(folderOf({ ...files, ...more }))).coverage.tasks.filter(isOurs).map(brief);
    expect(await outcomes({ 'galaxy.yml': 'namespace: acme\nname: own\nversion: 1.0.0' })).toEqual([
      'test-only',
      'collection-missing',
    ]);
    expect(await outcomes({})).toEqual(['collection-missing', 'collection-missing']);
  });
});

describe('a result that only its arguments name', () => {
  const rows = (outcome) => [
    ['virt: {command: list_vms}', 'covered'],
    ['virt: {name: a, state: running}', outcome],
    ['virt: {name: a, command: start}', 'result-unnamed'],
    ['virt: {command: nodeinfo}', 'no-node'],
  ];
  test('is blocked from ansible-core 2.21', () => expectRows(rows('no-invocation')));
  test('is covered before', () => expectRows(rows('covered'), {}, { ansibleCore: '2.16' }));
  test('is covered with the setting', () =>
    expectRows(rows('covered'), { 'ansible.cfg': '[defaults]\ninject_invocation = true\n' }));
});

test.each([
  ['when O(state=present)', 'result-unnamed'],
  ['always, except when deleting the object.', 'result-unnamed'],
  ['success when not state == absent', 'result-unnamed'],
  ['When state is present, or when a resource is deleted', 'covered'],
  ['when present', 'covered'],
  ['always', 'covered'],
])('a removal by a module that returns its resource "%s" is %s', async (returned, outcome) => {
  const code = `RETURN = '''vm: {type: dict, returned: "${returned}", contains: {id: {type: str}}}'''`;
  const files = { 'plugins/modules/vm.py': code, [QUERIES]: queryFileOf({ 'acme.cloud.vm': QUERY }) };
  const site = play('acme.cloud.vm: {name: a}', 'acme.cloud.vm: {state: absent}');
  const { coverage } = await scanFolder(folderOf({ ...collection('acme.cloud', { files }), 'site.yml': site }));
  expect(coverage.tasks.map(brief)).toEqual(['covered', outcome]);
});

describe('a device that an option names', () => {
  const pool = (server) => `bigip_pool: {provider: {server: ${server}}}`;
  const scanned = async (...tasks) => (await scanFolder(folderOf({ ...F5, 'site.yml': play(...tasks) }))).coverage;

  test.each([
    ['"{{ ansible_host }}"', 'inventory-host'],
    ['"{{ inventory_hostname }}"', 'inventory-host'],
    ['"https://{{ ansible_host | default(inventory_hostname) }}:8443"', 'inventory-host'],
    [`"{{ hostvars[inventory_hostname]['ansible_host'] }}"`, 'inventory-host'],
    ['"{{ inventory_hostname }}-mgmt"', 'no-invocation'],
    [`"{{ hostvars['lb'].ansible_host }}"`, 'no-invocation'],
    ['lb.example.org', 'no-invocation'],
    ['"{{ address }}"', 'no-invocation'],
  ])('%s is %s', async (server, outcome) => {
    expect((await scanned(pool(server))).tasks.map(brief)).toEqual([outcome]);
  });

  test('leaves its module a gap only if some task names another device', async () => {
    const own = pool('"{{ ansible_host }}"');
    expect((await scanned(own)).modules.map(brief)).toEqual(['inventory-host']);
    expect((await scanned(own, pool('other'))).modules.map(brief)).toEqual(['no-invocation']);
  });

  test('is followed through a fact', async () => {
    const { tasks } = await scanned(
      'set_fact: {login: {server: "{{ ansible_host }}"}}',
      'bigip_pool: {provider: "{{ login }}"}',
    );
    expect(tasks.filter(isOurs).map(brief)).toEqual(['inventory-host']);
  });

  test('gets no query that would count a host twice', async () => {
    const leftOf = async (...tasks) =>
      (await cover(folderOf({ ...F5, 'site.yml': play(...tasks) }), { isolated: true })).left;
    expect(await leftOf(pool('"{{ ansible_host }}"'))).toEqual([]);
    expect(JSON.stringify(await leftOf(pool('"{{ ansible_host }}"'), pool('other')))).toContain(
      'would count a second time',
    );
  });
});

test('a baseline of an earlier release fails only for a task that has changed', async () => {
  const project = folderOf({
    ...DOCKER,
    'site.yml': play('{name: Up, docker_container: {}}', '{name: Down, docker_container: {}}'),
  });
  await cover(project, { isolated: true });
  const { coverage } = await scanFolder(project);
  const baselines = folderOf({
    'now.json': JSON.stringify(coverage),
    'old.json': JSON.stringify({ ...coverage, statusRevision: undefined }),
  });
  const gate = (baseline, name) => {
    writeFileSync(
      join(project, 'site.yml'),
      play('{name: Up, docker_container: {}}', `{name: ${name}, docker_container: {state: absent}}`),
    );
    return playgraph(['scan', project, '--isolated', '--baseline', join(baselines, baseline)]);
  };
  expect(gate('old.json', 'Down')).toMatchObject({ status: 0, stdout: expect.stringContaining('These fail no gate') });
  expect(gate('old.json', 'Another').status).toBe(1);
  expect(gate('now.json', 'Down').status).toBe(1);
});

test('a wildcard covers no module that is known to name no node, unless it is seen to give one', async () => {
  const returning = (key) => `RETURN = '${key}: {type: dict, contains: {id: {type: str}}}'`;
  const modules = {
    azure_rm_aduser: 'user',
    azure_rm_adgroup: 'vm',
    azure_rm_resourcegroup: 'id',
    azure_rm_akscredentials_info: 'cluster',
  };
  const files = Object.fromEntries(
    Object.entries(modules).map(([name, key]) => [`plugins/modules/${name}.py`, returning(key)]),
  );
  const azure = collection('azure.azcollection', {
    version: '4.0.0',
    modules: [],
    queries: ['azure.azcollection.*'],
    files,
  });
  const site = play(...Object.keys(modules).map((name) => `azure.azcollection.${name}:`));
  const { coverage } = await scanFolder(folderOf({ ...azure, 'site.yml': site }));
  expect(coverage.tasks.map(brief)).toEqual(['no-node', 'covered', 'result-varies', 'result-unnamed']);
});

test('the headline and the promise say how many covered tasks rest on an unknown argument', async () => {
  const project = folderOf({ ...KUBERNETES, 'site.yml': play('k8s: {kind: Pod}', 'k8s: {src: /tmp/a.yml}') });
  const text = () => playgraph(['scan', project, '--isolated']).stdout;
  const doubt = 'For 1 of the covered tasks, coverage depends on an argument whose value is not known.';
  expect(text()).toContain(
    '(2 of 2 tasks; for 1 of the covered tasks, coverage depends on an argument whose value is not known)',
  );
  await cover(project, { isolated: true });
  expect(text().split('\n')[0]).toBe(`100% covered: AWX will see 2 of the 2 tasks that need a query. ${doubt}`);
});

test("an earlier release's baseline passes for what a job never saw, but not for a query that was broken since", async () => {
  const projectWith = (query, more) =>
    folderOf({
      ...collection('acme.cloud', { files: { [QUERIES]: queryFileOf({ 'acme.cloud.vm': query }) }, at: 'vendor' }),
      'ansible.cfg': '[defaults]\ncollections_path = vendor\n',
      'site.yml': play('acme.cloud.vm:'),
      ...more,
    });
  const { coverage } = await scanFolder(projectWith(QUERY));
  const baseline = join(folderOf({ old: JSON.stringify({ ...coverage, statusRevision: undefined }) }), 'old');
  const gate = (project) =>
    playgraph(['scan', project, '--isolated', '--ansible-core', '2.16', '--baseline', baseline]);
  const plural = gate(projectWith(QUERY, { 'ansible.cfg': '[defaults]\ncollections_paths = vendor\n' }));
  expect(plural).toMatchObject({ status: 0, stdout: expect.stringContaining('These fail no gate') });
  expect(gate(projectWith('{name:')).status).toBe(1);
});

test("a template's own variable hides the play's, and the play's decides a condition", async () => {
  const files = {
    'site.yml': '- {hosts: all, vars: {kind: Secret, cache: false}, tasks: [k8s: {template: a}, k8s: {template: b}]}',
    'templates/a': '{% for kind in kinds %}\n---\nkind: {{ kind }}\n{% endfor %}\n',
    'templates/b': 'kind: {{ kind }}\n{% if cache | bool %}\n---\nkind: Pod\n{% endif %}\n',
  };
  expect(await outcomesOf(files)).toEqual(['covered?', 'no-node']);
});

test('a removal under a drafted query is not called covered', async () => {
  const code = `RETURN = 'server: {type: dict, returned: always, contains: {id: {type: str}}}'`;
  const cloud = collection('acme.cloud', { modules: [], files: { 'plugins/modules/server.py': code } });
  const site = play('acme.cloud.server: {name: a}', 'acme.cloud.server: {name: a, state: absent}');
  expect(await outcomesOf({ ...cloud, 'site.yml': site })).toEqual(['covered', 'result-varies']);
});

test("a scenario's no_log does not block the role that it calls", async () => {
  const files = {
    'roles/box/tasks/main.yml': '- docker_container: {name: a}',
    'roles/box/molecule/default/molecule.yml': 'driver: {name: default}',
    'roles/box/molecule/default/converge.yml': '- {hosts: all, no_log: true, roles: [box]}',
  };
  expect(await outcomesOf(files)).toEqual(['covered']);
});

test('a task that one caller blocks names that caller', async () => {
  const project = folderOf({
    ...DOCKER,
    'roles/box/tasks/main.yml': '- docker_container: {state: "{{ wanted }}"}',
    'site.yml': '- hosts: all\n  roles:\n    - {role: box, wanted: started}\n    - {role: box, wanted: absent}\n',
  });
  await cover(project, { isolated: true });
  expect((await scanFolder(project)).coverage.tasks[0].detail).toContain(
    'site.yml:4 calls the task; with another caller, the task is covered.',
  );
});

test('a device is not the inventory host if the task sets ansible_host, and a query for the host is warned of', async () => {
  const task = 'bigip_pool: {provider: {server: "{{ ansible_host }}"}}';
  const queries = {
    [`collections/ansible_collections/f5networks/f5_modules/${QUERIES}`]: queryFileOf({
      'f5networks.f5_modules.bigip_pool': QUERY,
    }),
  };
  const site = play(task, `{${task}, vars: {ansible_host: "{{ item }}"}, loop: [a, b]}`);
  const { coverage } = await scanFolder(folderOf({ ...F5, ...queries, 'site.yml': site }));
  expect(coverage.tasks.map(brief)).toEqual(['inventory-host', 'covered']);
  expect(coverage.diagnostics.filter(({ code }) => code === 'counted-twice')).toMatchObject([{ line: 3 }]);
});

test('cover is not advised where every task is exempt', () => {
  const project = folderOf({ ...KUBERNETES, 'site.yml': play('k8s: {kind: Secret}') });
  expect(playgraph(['scan', project, '--isolated']).stdout).not.toContain('playgraph cover');
});

test("a result that may name no resource does so under the collection's own query too", async () => {
  const query = '.response | objects | select(.id) | {name: .id, canonical_facts: {id}, facts: {device_type: "vpc"}}';
  const azure = collection('azure.azcollection', {
    version: '4.0.0',
    modules: ['azure_rm_resource'],
    files: { [QUERIES]: queryFileOf({ 'azure.azcollection.azure_rm_resource': query }) },
  });
  const site = play('azure.azcollection.azure_rm_resource: {url: /a/listKeys, method: POST}');
  const { coverage } = await scanFolder(folderOf({ ...azure, 'site.yml': site }));
  expect(coverage.tasks.map(brief)).toEqual(['result-varies']);
});
