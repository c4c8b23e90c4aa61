// Makes a small Ansible project from a seed. It uses only actions that run on the controller.
import { stringify } from 'yaml';

/** Each definition gives these a value of its own, so a value that is seen tells which definition won. */
export const NAMES = ['a', 'b', 'c', 'd'];
/** `pick` holds one of these, and templated targets are named by it. */
export const CHOICES = ['x', 'y', 'z'];
const PICK = "{{ pick | default('x') }}";
export const SHOWN = [...NAMES, 'pick'];
const PROBE = `{{ [${SHOWN.map((name) => `${name} | default('-')`).join(', ')}] }}`;
const HANDLERS = ['restart', 'reload'];
const TOPIC = 'changes';

/** The files of a project, and the inventory and extra variables to run its `site.yml` with. */
export function generate(seed) {
  return new Generator(seed).project();
}

class Generator {
  files = {};
  #count = 0;
  #state;
  #lastFiles = new Map();

  constructor(seed) {
    this.#state = Math.imul(seed, 0x9e3779b1);
    // Where every level sets a name, the strongest hides the faults of the rest. So each project leaves some out.
    this.density = Object.fromEntries(
      ['default', 'host', 'play', 'role', 'task', 'fact', 'param'].map((level) => [level, this.one([0, 0.2, 0.45])]),
    );
    this.density.default ||= 0.45;
    this.roles = ['r1', 'r2', 'r3', 'r4'].slice(0, this.between(2, 4));
  }

  /** Mulberry32. */
  random() {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 15), 1 | this.#state);
    bits = (bits + Math.imul(bits ^ (bits >>> 7), 61 | bits)) ^ bits;
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  chance = (share) => this.random() < share;
  between = (least, most) => least + Math.floor(this.random() * (most - least + 1));
  one = (items) => items[this.between(0, items.length - 1)];
  some = (least, most, make) => Array.from({ length: this.between(least, most) }, make);
  maybe = (share, make) => (this.chance(share) ? make() : undefined);

  write(path, data) {
    if (data !== undefined) this.files[path] = stringify(data, { lineWidth: 0, version: '1.1' });
  }

  values(level, least = 0) {
    const names = SHOWN.filter(() => this.chance(this.density[level]));
    if (names.length < least) names.push(this.one(NAMES));
    const entries = names.map((name) => [name, name === 'pick' ? this.one(CHOICES) : `${level}${++this.#count}`]);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }

  condition(share = 0.15) {
    return this.maybe(share, () => this.one([true, false, "inventory_hostname == 'h1'", "inventory_hostname != 'h1'"]));
  }

  project() {
    const inventory = this.inventory();
    this.roles.forEach((name, index) => this.role(name, this.roles.slice(index + 1)));
    const entries = this.some(1, 2, () => (this.chance(0.25) ? this.playbookImport() : this.play('')));
    this.write('site.yml', entries);
    this.files['ansible.cfg'] = '[defaults]\nroles_path = roles\n';
    const extraVars = this.chance(0.1) ? [`${this.one(NAMES)}=extra`] : [];
    return { files: this.files, inventory, extraVars };
  }

  inventory() {
    const folder = this.one(['', 'inventory/', 'inventory/']);
    for (const root of new Set([folder, '', 'plays/'])) {
      for (const group of ['all', 'web', 'db', 'site', 'joined'])
        this.maybe(0.3, () => this.hostVars(`${root}group_vars/${group}`));
      for (const host of ['h1', 'h2', 'added']) this.maybe(0.15, () => this.hostVars(`${root}host_vars/${host}`));
    }
    const file = this.hostsFile(folder);
    if (folder === '' || this.chance(0.5)) return file;
    // Ansible reads a folder of inventories at any depth, apart from the names that it ignores.
    for (const name of ['a/more.yml', 'z/deep/more.yml', 'more.yml.bak', '.hidden/more.yml'])
      this.maybe(0.4, () =>
        this.write(folder + name, { [this.one(['all', 'web'])]: { vars: this.values('host', 1) } }),
      );
    return 'inventory';
  }

  /** Ansible reads only the first of the folder and the files that are named after a group or a host. */
  hostVars(stem) {
    for (const end of this.some(1, 2, () => this.one(['.yml', '.yml', '.yaml', '/main.yml', '/a/b.yml', '/c.d/e.yml'])))
      this.write(stem + end, this.values('host'));
  }

  hostsFile(folder) {
    const [h1, h2, all, web, db, site] = this.some(6, 6, () => this.maybe(0.4, () => this.values('host')) ?? {});
    const isInBoth = this.chance(0.4);
    if (this.chance(0.5)) {
      const children = {
        web: { hosts: { h1 }, vars: web },
        db: { hosts: { h2, ...(isInBoth && { h1: null }) }, vars: db },
      };
      this.write(`${folder}hosts.yml`, { all: { vars: all, children: { site: { vars: site, children } } } });
      return `${folder}hosts.yml`;
    }
    const pairs = (values) =>
      Object.entries(values).map(([name, value]) => `${name}=${this.one([value, `"${value}"`])}`);
    this.files[`${folder}hosts`] = [
      ...['[web]', ['h1', ...pairs(h1)].join(' '), '[db]', ['h2', ...pairs(h2)].join(' '), isInBoth ? 'h1' : ''],
      ...['[site:children]', 'web', 'db'],
      ...Object.entries({ all, web, db, site }).flatMap(([group, values]) => [`[${group}:vars]`, ...pairs(values)]),
    ].join('\n');
    return `${folder}hosts`;
  }

  playbookImport() {
    const folder = this.one(['', 'plays/']);
    const stem = `${folder}book${++this.#count}`;
    const isTemplated = this.chance(0.2);
    for (const end of isTemplated ? CHOICES : [''])
      this.write(`${stem}${end}.yml`, [folder === '' && this.chance(0.25) ? this.playbookImport() : this.play(folder)]);
    const path = `${stem}${isTemplated ? PICK : ''}.yml`;
    return { import_playbook: path, vars: this.maybe(0.5, () => this.values('play')), when: this.condition(0.1) };
  }

  play(folder) {
    const place = { folder, vars: `${folder}vars/`, roles: this.roles, depth: 0 };
    return {
      hosts: this.one(['h1', 'web', 'web', 'h2', 'db', 'all', 'site:!web', 'web:joined']),
      gather_facts: false,
      vars: this.values('play'),
      vars_files: this.maybe(0.25, () => [this.varsFile(place, 'play')]),
      pre_tasks: this.maybe(0.2, () => this.steps(place, 1)),
      roles: this.maybe(0.65, () => this.some(1, 2, () => this.roleEntry(this.roles))),
      tasks: [...this.steps(place, 2), this.probe()],
      post_tasks: this.maybe(0.15, () => this.steps(place, 1)),
      handlers: this.maybe(0.6, () => this.handlers(place)),
    };
  }

  roleEntry(roles) {
    const role = this.chance(0.1) ? this.templatedRole() : this.one(roles);
    if (this.chance(0.4)) return role;
    return { role, ...this.values('param'), vars: this.maybe(0.5, () => this.values('role')), when: this.condition() };
  }

  role(name, below) {
    const root = `roles/${name}/`;
    const place = { folder: `${root}tasks/`, vars: `${root}vars/`, roles: below, depth: 1, role: name };
    this.write(`${root}defaults/main.yml`, this.values('default'));
    this.write(`${root}defaults/other.yml`, this.values('default', 1));
    this.write(`${root}vars/main.yml`, this.values('role'));
    this.write(`${root}vars/other.yml`, this.values('role', 1));
    this.write(`${root}meta/main.yml`, {
      allow_duplicates: this.maybe(0.2, () => true),
      dependencies: below.length > 0 && this.chance(0.4) ? this.some(1, 2, () => this.roleEntry(below)) : [],
    });
    this.write(`${root}tasks/main.yml`, [...this.steps(place, 1), this.probe(name)]);
    this.write(`${root}tasks/other.yml`, [...this.steps({ ...place, depth: 2 }, 1), this.probe(name)]);
    for (const choice of CHOICES) this.write(`${root}tasks/from_${choice}.yml`, [this.probe(name)]);
    this.write(
      `${root}handlers/main.yml`,
      this.maybe(0.5, () => this.handlers(place)),
    );
  }

  handlers(place) {
    return this.some(1, 2, () => ({
      name: this.one([...HANDLERS, `only ${++this.#count}`]),
      listen: this.maybe(0.4, () => TOPIC),
      ...this.one([
        () => ({ debug: { msg: PROBE }, vars: this.maybe(0.2, () => this.values('task')) }),
        () => ({ debug: { msg: PROBE } }),
        () => ({ set_fact: this.values('fact', 1) }),
        () => ({ include_tasks: this.taskFile(place, [{ debug: { msg: PROBE } }]) }),
      ])(),
    }));
  }

  probe(role) {
    const names = [...HANDLERS, TOPIC, ...(role ? [`${role} : restart`] : [])];
    return {
      debug: { msg: PROBE },
      vars: this.maybe(0.2, () => this.values('task')),
      ...this.maybe(0.25, () => ({ changed_when: true, notify: this.one(names) })),
    };
  }

  steps(place, most) {
    return this.some(1, most, () => this.step(place));
  }

  step(place) {
    const inner = { ...place, depth: place.depth + 1 };
    const sets = this.density.fact > 0;
    const nests = place.depth < 3;
    const kinds = [
      [2, () => this.probe(place.role)],
      [sets ? 3 : 0, () => ({ set_fact: this.values('fact', 1), when: this.condition(0.25), ...this.loop() })],
      [sets ? 1.5 : 0, () => ({ include_vars: this.varsFile(place, 'fact'), when: this.condition() })],
      [sets ? 0.5 : 0, () => ({ debug: { msg: 'kept' }, register: this.one(NAMES), when: this.condition() })],
      [0.4, () => ({ group_by: { key: this.one(['joined', 'db', "{{ 'joined' }}"]) }, when: this.condition() })],
      [0.2, () => ({ add_host: { name: 'added', groups: this.one(['web', 'joined']), ...this.values('host') } })],
      [0.3, () => ({ meta: 'flush_handlers' })],
      [nests ? 1.5 : 0, () => this.block(inner)],
      [nests ? 2 : 0, () => this.tasksCall(inner)],
      [2, () => this.templatedCall(place)],
      [place.roles.length > 0 ? 4 : 0, () => this.roleCall(place)],
    ];
    let left = this.random() * kinds.reduce((sum, [weight]) => sum + weight, 0);
    return kinds.find(([weight]) => (left -= weight) < 0)[1]();
  }

  block(place) {
    const fails = this.chance(0.25);
    const failure = fails ? [{ fail: { msg: 'on purpose' }, when: this.condition(0.5) }] : [];
    return {
      vars: this.values('task'),
      when: this.condition(),
      block: [...failure, ...this.steps(place, 2)],
      rescue: fails ? this.steps(place, 1) : undefined,
      always: this.maybe(0.2, () => [this.probe(place.role)]),
    };
  }

  taskFile({ folder }, steps) {
    const name = `file${++this.#count}.yml`;
    this.write(folder + name, steps);
    return name;
  }

  varsFile({ vars }, level) {
    const name = `values${++this.#count}`;
    const isTemplated = this.chance(0.15);
    for (const end of isTemplated ? ['_h1', '_h2', '_added'] : [''])
      this.write(`${vars}${name}${end}.yml`, this.values(level, 1));
    return isTemplated ? `${name}_{{ inventory_hostname | default('h1') }}.yml` : `${name}.yml`;
  }

  /** What may stand on an include or an import. */
  callKeywords(isDynamic) {
    return {
      vars: this.maybe(0.5, () => this.values(isDynamic ? 'param' : 'task')),
      when: this.condition(),
      ...(isDynamic && this.loop()),
    };
  }

  loop() {
    return this.maybe(0.2, () => ({
      [this.one(['loop', 'with_items'])]: this.one([[], [1], [1, 2], '{{ absent | default([]) }}']),
      loop_control: { loop_var: `i${++this.#count}` },
    }));
  }

  apply() {
    return this.maybe(0.15, () => ({ vars: this.values('task', 1) }));
  }

  tasksCall(place) {
    // A file that is called from two places has other variables in each.
    const earlier = this.#lastFiles.get(place.folder);
    const file =
      earlier && this.chance(0.3) ? earlier : this.taskFile(place, [...this.steps(place, 2), this.probe(place.role)]);
    this.#lastFiles.set(place.folder, file);
    if (this.chance(0.4)) return { import_tasks: file, ...this.callKeywords(false) };
    return { include_tasks: { file, apply: this.apply() }, ...this.callKeywords(true) };
  }

  templatedCall({ folder, role, roles }) {
    const vars = this.maybe(0.2, () => this.values('param'));
    const form = this.one(['file', 'file', 'file', 'loop', 'outer', 'role', 'entry']);
    const verb = this.one(['include', 'include', 'import']);
    if (form === 'entry' && roles.length > 0)
      return { [`${verb}_role`]: { name: this.one(roles), tasks_from: `from_${PICK}.yml` }, vars };
    if (form === 'role') return { [`${verb}_role`]: { name: this.templatedRole(role) }, vars };
    const stem = `choice${++this.#count}_`;
    for (const choice of CHOICES) this.write(`${folder}${stem}${choice}.yml`, [this.probe(role)]);
    if (form === 'outer') {
      const file = this.taskFile({ folder }, [{ include_tasks: `${stem}{{ outer }}.yml`, vars }]);
      return { include_tasks: file, loop: ['z', PICK], loop_control: { loop_var: 'outer' } };
    }
    if (form !== 'loop') return { [`${verb}_tasks`]: `${stem}${PICK}.yml`, vars };
    return { include_tasks: `${stem}{{ each }}.yml`, loop: ['z', PICK], loop_control: { loop_var: 'each' }, vars };
  }

  templatedRole(caller) {
    const stem = `choice${++this.#count}_`;
    for (const choice of CHOICES) this.write(`roles/${stem}${choice}/tasks/main.yml`, [this.probe(caller)]);
    return stem + PICK;
  }

  roleCall({ roles }) {
    const args = {
      name: this.one(roles),
      tasks_from: this.maybe(0.25, () => 'other'),
      vars_from: this.maybe(0.15, () => 'other'),
      defaults_from: this.maybe(0.15, () => 'other.yml'),
      allow_duplicates: this.maybe(0.1, () => false),
    };
    if (this.chance(0.4)) return { import_role: args, ...this.callKeywords(false) };
    const own = { public: this.maybe(0.35, () => true), apply: this.apply() };
    return { include_role: { ...args, ...own }, ...this.callKeywords(true) };
  }
}
