import { collection, folderOf, play } from './index.js';

const range = (length) => Array.from({ length }, (_, index) => index);

/** More playbooks, roles and modules than a picture has rows, in every status, and a role that nothing calls. */
export function crowdedProject() {
  const modules = range(30).map((index) => `m${index}`);
  const tasksOf = (role) =>
    [
      ...range(1 + (role % 7)).map((index) => `acme.cloud.m${(role * 3 + index) % 30}: {}`),
      `{ acme.cloud.m${role % 5}: {}, no_log: true }`,
      `acme.gone.m${role % 4}: {}`,
      'debug: {}',
    ]
      .map((task) => `- ${task}\n`)
      .join('');
  const roles = range(41).map((role) => [`roles/r${role}/tasks/main.yml`, tasksOf(role)]);
  const playbooks = range(20).map((index) => [
    `p${index}.yml`,
    play(...[0, 2 * index, 2 * index + 1].map((role) => `import_role: { name: r${role} }`)),
  ]);
  return folderOf({
    ...collection('acme.cloud', { modules, queries: modules.slice(0, 8).map((module) => `acme.cloud.${module}`) }),
    ...Object.fromEntries([...roles, ...playbooks]),
  });
}

export const AWKWARD_NAMES = [
  '<img src=x onerror=alert(1)>&amp;"',
  'bell\x07\x1b[31m\uFFFF\u202E',
  'W'.repeat(200),
  '仮想マシンを作成する'.repeat(6),
  'создать_виртуальную_машину_и_настроить_сеть',
];

/** Each name is that of a playbook, a task file and a module. */
export const awkwardProject = () =>
  folderOf(
    Object.fromEntries(
      AWKWARD_NAMES.flatMap((name) => [
        [`${name}.yml`, play(`import_tasks: ${quoted(`tasks/${name}.yml`)}`)],
        [`tasks/${name}.yml`, `- ${quoted(name)}: {}\n`],
      ]),
    ),
  );

const quoted = (text) => JSON.stringify(text).replace('\uFFFF', '\\uFFFF');
