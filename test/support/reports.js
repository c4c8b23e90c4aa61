// A report of each kind. Each function gives its URL, and makes it once.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { reportOf } from './browser.js';
import { controllerWith, IMAGE, imageFolder, scanController, serve } from './controller-calls.js';
import { daysAgo } from './controller.js';
import { controllerOf, countOn, IMAGES, listed, vm, volume } from './count.js';
import { fleetList } from './fleet.js';
import { NAMES } from './hostile.js';
import { collection, folderOf, play, playgraph, ROOT } from './index.js';
import { crowdedProject } from './picture.js';

const range = (length) => Array.from({ length }, (_, index) => index);
const pageIn = (output) => pathToFileURL(join(output, 'report.html')).href;

function once(make) {
  let made;
  return () => (made ??= make());
}

/** Names that are parts of each other, playbooks in nested folders, roles that a variable steers, and bypasses. */
function largeProject() {
  const modules = range(25).map((index) => `m${index}`);
  const tasksOf = (seed) =>
    [
      ...range(12).map((index) => `{name: Work ${seed}, acme.cloud.m${(seed * 7 + index * index) % 25}: }`),
      `{acme.cloud.m${seed % 3}: , no_log: true}`,
      `acme.gone${seed % 12}.vm:`,
      `command: ${['oc apply -f x', 'oc adm drain x', 'docker run web', 'ls'][seed % 4]}`,
      'debug: {msg: oc}',
    ]
      .map((task) => `- ${task}\n`)
      .join('');
  const roles = range(60).flatMap((role) => [
    [`roles/r${role}/tasks/main.yml`, '- include_tasks: "do_{{ op }}.yml"\n'],
    ...['create', 'delete'].map((op, index) => [`roles/r${role}/tasks/do_${op}.yml`, tasksOf(2 * role + index)]),
  ]);
  const playbooks = range(130).map((index) => [
    `${['env', 'env/1', 'env/11', 'env1'][index % 4]}/p${index}.yml`,
    `- hosts: all\n  vars: {${['op: create', 'op: delete', ''][index % 3]}}\n  roles: [r${index % 55}, r${index % 7}]\n`,
  ]);
  return folderOf({
    ...collection('acme.cloud', { modules, queries: modules.slice(0, 6).map((module) => `acme.cloud.${module}`) }),
    ...Object.fromEntries([...roles, ...playbooks]),
    'ansible.cfg': '[defaults]\nroles_path = roles\ncollections_path = collections\n',
    'broken.yml': '- hosts: all\n\ttasks: []',
  });
}

async function controllerReport() {
  const playbooks = ['site.yml', 'both.yml', 'hosts.yml', 'choose.yml', 'gone.yml'];
  const templates = [
    ...range(12).map((index) => ({ name: `Deploy ${index}`, playbook: playbooks[index % 5] })),
    { name: NAMES[0], playbook: 'both.yml', job_tags: 'disk' },
  ];
  const jobs = range(30).map((id) => ({ id: id + 1, job_template: 10 + (id % 7), finished: daysAgo(2) }));
  const { env } = await serve(controllerWith(templates, { jobs }));
  return pageIn((await scanController(env, ['--image', `${IMAGE}=${imageFolder()}`])).output);
}

async function countReport() {
  const jobs = range(14).map((index) => ({
    job_template: 10 + (index % 2),
    finished: daysAgo(1 + (index % 6)),
    results: [vm(`vm-${index}`), vm('web', { type: 'container' }), listed('db1.example.org'), volume(`${index % 5}`)],
    names: [...(index === 3 ? [] : [`vm-${index}`]), 'web', 'db1.example.org'],
  }));
  return pageIn((await countOn(controllerOf(jobs, { hosts: [{ id: 1, name: 'db1.example.org' }] }), IMAGES)).output);
}

function batchReport() {
  const [output, list] = [folderOf(), fleetList(4)];
  const more = [join(ROOT, 'examples/platform'), folderOf({ 'site.yml': play('command: oc apply -f x') }), 'nowhere'];
  appendFileSync(list, `\n${more.join('\n')}`);
  playgraph(['batch', list, output, '--isolated']);
  return pageIn(output);
}

const ownCollection = collection('acme.cloud', {
  at: '.',
  modules: range(20).map((index) => `vm${index}`),
  queries: ['acme.cloud.vm1'],
});

export const REPORTS = {
  example: once(() => reportOf(join(ROOT, 'examples/platform'))),
  crowded: once(() => reportOf(crowdedProject())),
  large: once(() => reportOf(largeProject())),
  collection: once(() => reportOf(join(folderOf(ownCollection), 'ansible_collections/acme/cloud'))),
  controller: once(controllerReport),
  count: once(countReport),
  batch: once(batchReport),
};
