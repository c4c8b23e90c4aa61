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
