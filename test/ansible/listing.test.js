// Our verdict on each broken or odd collection, and on each collection path, against runs whose callback lists and
// imports the collections as AWX's does.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { replay } from '../../src/index.js';
import { CORES, PACKAGE, PACKAGED } from '../support/ansible.js';
import { cloud, coverIn } from '../support/cover.js';
import { fixture, folderOf, must, readJson, run, scanFolder } from '../support/index.js';
import { cloudAt, JOB_PATHS, SITE } from '../support/job-paths.js';
import { ODD_COLLECTIONS, projectWith } from '../support/odd-collections.js';

const RELEASES = [CORES[1], CORES.at(-1)];

function environmentOf(bin, more) {
  const home = folderOf();
  return {
    HOME: home,
    PATH: `${bin}:${process.env.PATH}`,
    ANSIBLE_CALLBACK_PLUGINS: fixture('callbacks'),
    INSTALLED_QUERIES: join(home, 'installed.json'),
    ...more,
  };
}

/** What the callback listed, or undefined if it raised. */
function listedIn(project, { bin }, playbook, more) {
  const env = environmentOf(bin, more);
  const { status, stderr } = run(join(bin, 'ansible-playbook'), ['-i', 'localhost,', '-c', 'local', playbook], {
    cwd: project,
    env,
  });
  const hasRaised = stderr.includes('v2_playbook_on_stats');
  return {
    status,
    listed: hasRaised || !existsSync(env.INSTALLED_QUERIES) ? undefined : readJson(env.INSTALLED_QUERIES),
  };
}

describe.each(RELEASES)('on $release', (core) => {
  const release = Number(core.release.slice(2));
  const reasonIn = async (project) =>
    (await scanFolder(project, { ansibleCore: core.release })).coverage.tasks[0].reason;
  // No task need use a collection for it to stop the callback, and a play without tasks is quicker.
  const idle = { 'idle.yml': '- {hosts: localhost, gather_facts: false}\n' };

  test.each(ODD_COLLECTIONS.filter(({ stops }) => stops(release)))('$folder stops the callback', async (odd) => {
    const project = folderOf({ ...projectWith(odd), ...cloudAt('collections'), 'site.yml': SITE, ...idle });
    expect(listedIn(project, core, 'idle.yml')).toEqual({ status: 0, listed: undefined });
    expect(await reasonIn(project)).toBe('listing-fails');
  });

  test('all the others together do no harm, and have the versions that we expect', async () => {
    const harmless = ODD_COLLECTIONS.filter(({ stops }) => !stops(release));
    const project = folderOf({ ...projectWith(...harmless), ...cloudAt('collections'), 'site.yml': SITE });
    const { status, listed } = listedIn(project, core, 'site.yml');
    expect([status, await reasonIn(project)]).toEqual([0, null]);
    for (const { folder, version } of harmless.filter(({ version }) => version !== null))
      expect(listed[folder.replace('/', '.')].version, folder).toBe(version);
  });

  test('replay finds the failure in the events', async () => {
    const project = folderOf({ ...projectWith(ODD_COLLECTIONS[0]), ...cloudAt('collections'), 'site.yml': SITE });
    const data = folderOf();
    const args = ['run', data, '--project-dir', project, '-p', 'site.yml', '-i', 'job'];
    must(join(core.bin, 'ansible-runner'), args, { env: environmentOf(core.bin) });
    const sound = folderOf(cloudAt('collections'));
    const { jobLost, nodes, losses } = await replay(join(data, 'artifacts/job'), { project: sound, isolated: true });
    expect([jobLost, nodes.length, losses[0].reason]).toEqual([true, 1, 'listing-fails']);
    expect(losses[0].message).toMatch(/Ansible said: .*error parsing collection metadata/);
  });

  test.each([PACKAGE.collections, PACKAGED])('no collection in %s is called broken', async (folder) => {
    const project = folderOf({ ...cloudAt('collections'), 'site.yml': SITE, ...idle });
    const { listed } = listedIn(project, core, 'idle.yml', { ANSIBLE_COLLECTIONS_PATH: dirname(folder) });
    const { coverage } = await scanFolder(project, { ansibleCore: core.release, collectionsPaths: [folder] });
    expect(Object.keys(listed).length).toBeGreaterThan(80);
    expect(coverage.tasks[0].status).toBe('covered');
  });

  test('an imported playbook brings no collections', () => {
    const { files } = JOB_PATHS.find(({ name }) => name === 'an imported playbook');
    expect(listedIn(folderOf(files), core, 'site.yml').status).toBe(4);
  });
});

describe("the job's path", () => {
  const [core] = RELEASES;
  const READ = `
import configparser, json
parser = configparser.ConfigParser()
parser.read('ansible.cfg')
try:
    own = [parser.get('defaults', key, fallback='') for key in ('roles_path', 'collections_path')][1]
except configparser.Error:
    own = ''
print(json.dumps(':'.join(filter(None, [own, '~/.ansible/collections', '/usr/share/ansible/collections']))))`;
  const asJob = (project) => ({ ANSIBLE_COLLECTIONS_PATH: core.ask(READ, null, { cwd: project }) });

  test.each(JOB_PATHS)('with $name', ({ files, playbook, local, job }) => {
    const project = folderOf(files);
    const runs = [{}, asJob(project)].map((env) => listedIn(project, core, playbook, env).status === 0);
    expect(runs).toEqual([local, job]);
  });

  test('what cover writes beside a comment reaches a job and a local run', async () => {
    const project = folderOf({
      ...cloud({ at: 'vendor' }),
      'ansible.cfg': '[defaults]\ncollections_path = ./vendor ; pinned\n',
      'plays/site.yml': SITE.replace('vm:', 'server: {name: a}'),
    });
    const { collection, after } = await coverIn(project);
    expect(after.covered).toBe(1);
    for (const env of [{}, asJob(project)])
      expect(listedIn(project, core, 'plays/site.yml', env).listed[collection.name].version).toBe(collection.version);
  });
});
