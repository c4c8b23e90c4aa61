// Generated projects of any size. Each task file holds ten tasks, the last of which may call other files.
const MODULES = [
  (n) =>
    `ansible.builtin.copy:\n    content: "{{ text_${n % 50} }}"\n    dest: /etc/app/${n}.conf\n    mode: "0644"\n  notify: restart`,
  (n) => `command: /usr/bin/check ${n} creates=/var/lib/${n}\n  register: result_${n}\n  changed_when: false`,
  (n) =>
    `community.general.ini_file:\n    path: /etc/app.ini\n    section: main\n    option: "{{ item }}"\n    value: "${n}"\n  loop: [a, b]`,
  (n) => `set_fact:\n    fact_${n}: "{{ result_${n - 2}.rc | default(0) }}"\n  when: text_${n % 50} is defined`,
  (n) => `ec2_instance:\n    name: web-${n}\n    state: present\n  tags: [cloud]`,
];

const task = (n) => `- name: Step ${n}\n  ${MODULES[n % MODULES.length](n)}\n`;
const include = (file) => `- name: Go on\n  include_tasks: ${file}\n`;
const range = (length) => Array.from({ length }, (_, index) => index);
const taskFile = (index, calls = []) =>
  [...range(10 - calls.length).map((n) => task(index * 10 + n)), ...calls.map(include)].join('\n');

const VARIABLES = range(50)
  .map((n) => `text_${n}: value ${n}\n`)
  .join('');
const HANDLERS = '- name: restart\n  service: name=app state=restarted\n';

/** One role whose files call each other as `callsOf` says. */
const oneRole = (callsOf) => (tasks) => {
  const files = tasks / 10;
  const name = (index) => (index === 0 ? 'main.yml' : `part${index}.yml`);
  return [
    ['site.yml', '- hosts: all\n  roles: [app]\n'],
    ['roles/app/defaults/main.yml', VARIABLES],
    ['roles/app/handlers/main.yml', HANDLERS],
    ...range(files).map((index) => [
      `roles/app/tasks/${name(index)}`,
      taskFile(
        index,
        callsOf(index)
          .filter((next) => next < files)
          .map(name),
      ),
    ]),
  ];
};

/** Each shape gives `[path, text]` for about that many tasks. */
export const SHAPES = {
  /** Roles of 100 tasks, five to a playbook. */
  wide: (tasks) => [
    ...range(tasks / 500).map((book) => [
      `play${book}.yml`,
      `- hosts: all\n  roles: [${range(5).map((n) => `role${book * 5 + n}`)}]\n`,
    ]),
    ...range(tasks / 100).flatMap((role) => [
      [`roles/role${role}/defaults/main.yml`, VARIABLES],
      [`roles/role${role}/handlers/main.yml`, HANDLERS],
      [
        `roles/role${role}/tasks/main.yml`,
        taskFile(
          role * 10,
          range(9).map((n) => `part${n}.yml`),
        ),
      ],
      ...range(9).map((n) => [`roles/role${role}/tasks/part${n}.yml`, taskFile(role * 10 + n + 1)]),
    ]),
  ],
  /** One chain of includes. */
  deep: oneRole((index) => [index + 1]),
  /** Layers of two files, each of which includes both of the next, so the call paths double with every layer. */
  diamond: oneRole((index) => (index % 2 === 0 ? [index + 1, index + 2] : [index + 2, index + 3])),
};

const SITE = (...tasks) => `- hosts: all\n  tasks:\n${tasks.map((each) => `    - ${each}\n`).join('')}`;
const lines = (length, line) => range(length).map(line).join('\n') + '\n';
const event = (res) =>
  `{"event": "runner_on_ok", "event_data": {"resolved_action": "acme.cloud.server", "res": {"server": {"id": "s-1"}, "x": ${res}}}}\n`;
const inventory = (hosts) => [
  ['ansible.cfg', '[defaults]\ninventory = hosts.ini\n'],
  [
    'hosts.ini',
    lines(hosts / 20, (g) => `[g${g}]\n${lines(20, (h) => `h${g}-${h} rack=r${h} os=linux`)}[g${g}:vars]\nzone${g}=z`),
  ],
  ['linux.yml', '- debug: {msg: "{{ rack }} {{ zone1 }}"}\n'],
];
const role = (files, textOf) => [
  ['site.yml', '- hosts: all\n  roles: [app]\n'],
  ['roles/app/tasks/main.yml', '- include_tasks: "t0{{ first }}.yml"\n'],
  ...range(files).map((n) => [`roles/app/tasks/t${n}.yml`, textOf(n)]),
];
const handlers = (length, notify, name) => [
  [
    'site.yml',
    `${SITE(...range(length).map((n) => `{ping: , notify: "${notify(n)}"}`))}  handlers:\n${lines(length, (n) => `    - {name: "${name(n)}", ping: }`)}`,
  ],
];

/** Shapes that a stranger's repository may have. `size` is the smaller of the two that are compared. */
export const ODD_SHAPES = {
  hosts: { size: 5000, filesOf: (n) => [...inventory(n), ['site.yml', SITE('include_tasks: "{{ os }}.yml"')]] },
  'hosts, a play for each group': {
    size: 5000,
    filesOf: (n) => [
      ...inventory(n),
      ['site.yml', lines(n / 20, (g) => SITE('include_tasks: "{{ os }}.yml"').replace('all', `g${g}`))],
    ],
  },
  'includes that may each name any file': {
    size: 250,
    filesOf: (n) => role(n, (i) => `- include_tasks: "{{ next${i} }}.yml"\n- ping:\n`),
  },
  'templated includes in a chain': {
    size: 1000,
    filesOf: (n) => role(n, (i) => `- include_tasks: "{{ part${i} }}t${i + 1}.yml"\n  vars: {last: ${i}}\n- ping:\n`),
  },
  'templated includes side by side': {
    size: 1000,
    filesOf: (n) => [
      ['site.yml', SITE(...range(n).map((i) => `include_tasks: "{{ os${i} }}-${i}.yml"`))],
      ...range(n).map((i) => [`linux-${i}.yml`, '- ping:\n']),
    ],
  },
  'templated handler names': {
    size: 2000,
    filesOf: (n) =>
      handlers(
        n,
        (i) => `restart web unit${i}.`,
        (i) => `restart {{ name }} unit${i}.`,
      ),
  },
  'templated notifications': {
    size: 2000,
    filesOf: (n) =>
      handlers(
        n,
        (i) => `restart {{ name }} unit${i}.`,
        (i) => `restart web unit${i}.`,
      ),
  },
  'handlers that may each be meant': {
    size: 500,
    filesOf: (n) =>
      handlers(
        n,
        (i) => `restart web${i}`,
        (i) => `restart {{ name${i} }}`,
      ),
  },
  'stars in a glob': {
    size: 10,
    filesOf: (n) => [
      ['.playgraph.yml', `exclude: ["${'*a'.repeat(n)}*b"]`],
      [`${'a'.repeat(200)}.yml`, SITE('ping:')],
    ],
  },
  'long aliases': {
    size: 10_000,
    filesOf: (n) => [
      ['other.yml', SITE('ping:')],
      [
        'site.yml',
        `- hosts: all\n  vars:\n    a0: &a0 ${'x'.repeat(n)}\n${lines(4, (i) => `    a${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(10)}]`)}`,
      ],
    ],
  },
  'an unclosed quote': {
    size: 40_000,
    filesOf: (n) => [
      ['other.yml', SITE('ping:')],
      ['tasks/main.yml', `- debug:\n    msg: "open\n${'- name: Step\n  ping:\n'.repeat(n)}`],
    ],
  },
  'a deep event': {
    size: 10_000,
    command: 'replay',
    filesOf: (n) => [['events.jsonl', event('['.repeat(n) + ']'.repeat(n))]],
  },
  'a large event': {
    size: 20_000,
    command: 'replay',
    filesOf: (n) => [
      ['events.jsonl', event(JSON.stringify(range(n).map((a) => ({ a, b: 'x'.repeat(50), c: { d: [1, 2, 3] } }))))],
    ],
  },
};
