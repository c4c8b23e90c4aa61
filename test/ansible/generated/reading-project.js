// Makes projects whose playbooks share roles and task files, and read different files through them.
import { stringify } from 'yaml';

const FLAVOURS = ['red', 'blue', 'green'];
const ROLES = ['base', 'web', 'db'];

/** Mulberry32, so that a seed gives the same project on any machine. */
function randomOf(seed) {
  let state = seed + 0x9e3779b9;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export function readingProject(seed) {
  const random = randomOf(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const maybe = (chance, value) => (random() < chance ? value : {});
  const files = {};
  const add = (path, content) => (files[path] = typeof content === 'string' ? content : stringify(content));
  const show = (expression) => ({ debug: { msg: `{{ ${expression} }}` } });

  /** The files that tasks find in a role, or beside a playbook. */
  function addData(folder) {
    for (const name of [...FLAVOURS, 'plain']) {
      const nested = pick([
        '',
        "{% include 'part.j2' %}",
        "{% if false %}{% include 'part.j2' %}{% endif %}",
        "{% include 'parts/' ~ flavour ~ '.j2' %}",
        "{{ lookup('file', 'plain.txt') }}",
      ]);
      add(`${folder}templates/${name}.j2`, `${name} ${nested}\n`);
      add(`${folder}templates/parts/${name}.j2`, name);
      add(`${folder}files/${name}.txt`, name);
      add(`${folder}vars/${name}_vars.yml`, { [`from_${name}`]: 1 });
    }
    add(`${folder}templates/part.j2`, 'part');
    add(`${folder}vars/many/one.yml`, { one: 1 });
    for (const place of ['vars/', '', 'tasks/']) add(`${folder}${place}many/two.yml`, { two: 2 });
    add(`${folder}files/run.sh`, '#!/bin/sh\n');
  }

  // `secret` is a flavour that only a run can tell.
  const variable = () => pick(['flavour', 'flavour', 'flavour', 'secret']);
  const readers = [
    () => show("lookup('template', 'plain.j2')"),
    () => show(`lookup('template', ${variable()} ~ '.j2')`),
    () => show(`lookup('ansible.builtin.file', ${variable()} + '.txt', 'plain.txt')`),
    () => show("lookup('file', 'red.txt') if false else lookup('file', 'blue.txt')"),
    () => ({ ...show('item'), with_file: [`${pick(FLAVOURS)}.txt`, `{{ ${variable()} }}.txt`] }),
    () => ({ ...show("lookup('file', item)"), with_fileglob: ['*e*.txt'] }),
    () => ({ ...show("lookup('template', item ~ '.j2')"), loop: [pick(FLAVOURS), 'plain'] }),
    () => ({
      ...show('lazy'),
      vars: { lazy: "{{ lookup('file', 'green.txt') }}", unused: "{{ lookup('file', 'red.txt') }}" },
    }),
    () => ({ include_vars: { dir: 'many' } }),
    () => show('looked_up'),
    () => ({ include_vars: `{{ ${variable()} }}_vars.yml` }),
    () => ({ include_vars: { file: 'plain_vars.yml' } }),
    () => ({
      include_vars: '{{ item }}',
      with_first_found: ['missing.yml', `{{ ${variable()} }}_vars.yml`, 'plain_vars.yml'],
    }),
    () => show("hostvars['db1'].group_of | default('')"),
  ];
  // These start a module or a shell, which takes many times as long.
  const slowReaders = [
    () => ({ template: { src: `{{ ${variable()} }}.j2`, dest: '{{ scratch }}/out' } }),
    () => ({ copy: `src=${pick(FLAVOURS)}.txt dest={{ scratch }}/out` }),
    () => ({ script: 'run.sh --flag' }),
  ];
  const guarded = (step) => ({ ...step, ...maybe(0.2, { when: pick(['is_on', 'not is_on']) }) });
  const flavoured = (chance = 0.6) => maybe(chance, { vars: { flavour: pick(FLAVOURS) } });
  const reader = () => guarded(pick(random() < 0.07 ? slowReaders : readers)());

  function roleCall(roles) {
    const entry = {
      ...maybe(0.4, { tasks_from: pick(['other', '{{ flavour }}']) }),
      ...maybe(0.25, { vars_from: 'plain_vars' }),
    };
    const kind = entry.tasks_from?.includes('{') ? 'include_role' : pick(['include_role', 'import_role']);
    return guarded({
      [kind]: { name: pick(roles), ...entry, ...maybe(0.2, { handlers_from: 'other' }) },
      ...flavoured(),
    });
  }
  function steps(roles, folder, count = 2) {
    return Array.from({ length: count }, () => {
      const chance = random();
      if (chance < 0.2 && roles.length > 0) return roleCall(roles);
      if (chance < 0.4 && folder !== undefined)
        return guarded({ include_tasks: `${folder}{{ ${variable()} }}.yml`, ...flavoured(0.3) });
      return chance < 0.5 ? guarded({ block: [reader()], rescue: [reader()] }) : reader();
    });
  }

  ROLES.forEach((name, index) => {
    const [folder, below] = [`roles/${name}/`, ROLES.slice(0, index)];
    addData(folder);
    if (random() < 0.3) add(`${folder}vars/main.yml`, { [`${name}_var`]: 1 });
    add(`${folder}defaults/${pick(['main.yml', 'main/one.yml'])}`, {
      looked_up: `{{ lookup('file', '${pick(FLAVOURS)}.txt') }}`,
    });
    if (below.length > 0 && random() < 0.4)
      add(`${folder}meta/main.yml`, { dependencies: [{ role: pick(below), ...flavoured() }] });
    add(`${folder}tasks/main.yml`, steps(below, '', 3));
    add(`${folder}tasks/other.yml`, steps(below, ''));
    for (const flavour of FLAVOURS) add(`${folder}tasks/${flavour}.yml`, steps([], undefined, 1));
    for (const entry of ['main', 'other'])
      add(`${folder}handlers/${entry}.yml`, [{ name: `${name} ${entry}`, ...reader() }]);
  });

  add('inventory/hosts', '[web]\nweb1\n[db]\ndb1\n');
  const common = { is_on: true, flavour: pick(FLAVOURS), looked_up: 1, scratch: "{{ lookup('env', 'HOME') }}" };
  add('inventory/group_vars/all.yml', {
    ...common,
    secret: "{{ lookup('env', 'FLAVOUR') }}",
    ansible_python_interpreter: '{{ ansible_playbook_python }}',
  });
  add('inventory/group_vars/web.yml', { group_of: 'web', ...maybe(0.5, { flavour: pick(FLAVOURS) }) });
  add('inventory/group_vars/db/main.yml', { group_of: 'db' });
  add('inventory/host_vars/db1.yml', { host_of: 'db1' });

  const playbooks = ['one.yml', 'two.yml', 'plays/three.yml'];
  for (const folder of ['', 'plays/']) {
    addData(folder);
    add(`${folder}group_vars/web.yml`, { beside: folder });
    for (const flavour of FLAVOURS) add(`${folder}tasks/${flavour}.yml`, steps([], undefined, 1));
  }
  for (const path of playbooks) {
    const varsFiles = pick([
      ['vars/plain_vars.yml'],
      [['vars/missing.yml', 'vars/red_vars.yml', 'vars/blue_vars.yml']],
      ['vars/{{ flavour }}_vars.yml'],
    ]);
    add(path, [
      {
        hosts: pick(['web', 'db']),
        gather_facts: false,
        ...flavoured(),
        ...maybe(0.5, { vars_files: varsFiles }),
        ...maybe(0.7, { roles: [guarded({ role: pick(ROLES), ...flavoured() })] }),
        tasks: steps(ROLES, 'tasks/'),
      },
    ]);
  }
  add('site.yml', [{ import_playbook: pick(playbooks) }]);
  return { files, playbooks: [...playbooks, 'site.yml'] };
}
