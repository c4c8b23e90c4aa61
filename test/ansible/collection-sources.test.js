import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildIndex } from '../../src/index.js';
import { PACKAGED } from '../support/ansible.js';
import { estateImage } from '../support/estate-image.js';
import { fixture, folderOf, must, play, playgraph, queryFile, scanFolder } from '../support/index.js';
import { commitAll } from '../support/sources.js';

const checkout = (name) =>
  folderOf({
    'galaxy.yml': `{namespace: acme, name: ${name}, version: 1.2.0, readme: README.md, authors: [Acme]}`,
    'README.md': '',
    'plugins/modules/vm.py': '',
    'extensions/audit/event_query.yml': queryFile([`acme.${name}.vm`]),
  });

test('--install gets git and tarball requirements into the cache, once', () => {
  const [repository, role, cache] = [
    checkout('one'),
    folderOf({ 'tasks/main.yml': '- acme.one.vm:', 'meta/main.yml': 'dependencies: []' }),
    folderOf(),
  ];
  [repository, role].forEach(commitAll);
  const project = folderOf({
    'site.yml': play('acme.one.vm:', 'acme.two.vm:', 'import_role: {name: web}'),
    'collections/requirements.yml': `collections:\n  - {name: "git+file://${repository}", version: main}\n  - vendor/acme-two-1.2.0.tar.gz`,
    'roles/requirements.yml': `- {src: "git+file://${role}", name: web, version: main}`,
    // ansible-galaxy would stop at this server list if it read the file.
    'ansible.cfg': '[galaxy]\nserver_list = undefined_server',
  });
  must('ansible-galaxy', ['collection', 'build', checkout('two'), '--output-path', join(project, 'vendor')]);
  const before = readdirSync(project, { recursive: true });
  const scan = (env) =>
    playgraph(['scan', '--install', '-f', 'json'], { cwd: project, env: { XDG_CACHE_HOME: cache, ...env } });

  const first = scan();
  expect([first.stderr, JSON.parse(first.stdout).summary]).toMatchObject(['', { covered: 3, percent: 100 }]);
  expect(scan({ PATH: folderOf() }).stdout).toBe(first.stdout);
  expect(readdirSync(project, { recursive: true })).toEqual(before);

  writeFileSync(join(project, 'collections/requirements.yml'), `collections: ["git+file://${repository}/gone"]`);
  expect(scan()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: ansible-galaxy failed: .*clone.*--collections-path.*\n$/),
  });
  expect(readdirSync(join(cache, 'playgraph'))).toHaveLength(1);
});

const installed = (source, cache, ...flags) =>
  playgraph(['scan', source, '--isolated', '--install', '--cache-dir', cache, '-f', 'json', ...flags]);

test('--install sees an edit to a folder and a new commit on a branch', () => {
  const [folder, repository, cache] = [checkout('one'), checkout('two'), folderOf()];
  commitAll(repository);
  const project = folderOf({
    'site.yml': play('acme.one.vm:', 'acme.two.vm:'),
    'requirements.yml': `collections: [{name: ${folder}, type: dir}, "git+file://${repository}"]`,
  });
  const covered = () => JSON.parse(installed(project, cache).stdout).summary.covered;
  expect(covered()).toBe(2);
  rmSync(join(repository, 'extensions'), { recursive: true });
  commitAll(repository);
  expect(covered()).toBe(1);
  rmSync(join(folder, 'extensions'), { recursive: true });
  expect(covered()).toBe(0);
  const blind = (...flags) =>
    playgraph(['scan', project, '--install', '--cache-dir', cache, ...flags], { env: { PATH: folderOf() } });
  expect(blind()).toMatchObject({ status: 0, stderr: expect.stringContaining('used its cache') });
  expect(blind('--refresh').stderr).toContain('needs ansible-galaxy');
});

test.each([
  ['a folder', (away) => ({ 'requirements.yml': `collections: [{name: ${away}, type: dir}]` })],
  [
    'a relative path',
    (away) => ({ 'requirements.yml': `collections: [{source: ${'../'.repeat(9)}${away}, type: dir}]` }),
  ],
  ['a repository', (away) => ({ 'requirements.yml': `collections: ["git+file://${away},main"]` })],
  ['a role', (away) => ({ 'requirements.yml': `- {src: ${away}, scm: git, name: web}` })],
  [
    'a dependency of its own collection',
    (away) => ({
      'requirements.yml': 'collections: [{name: ./own, type: dir}]',
      'own/galaxy.yml': `{namespace: acme, name: own, version: 1.0.0, readme: a, authors: [A], dependencies: {"${away}": "*"}}`,
    }),
  ],
])('--install lets no clone take %s of this machine', (_, filesFor) => {
  const [away, cache] = [checkout('one'), folderOf()];
  const source = folderOf({ 'site.yml': play('acme.one.vm:'), ...filesFor(away) });
  [away, source].forEach(commitAll);
  expect(installed(`file://${source}`, cache)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('leads outside the source'),
  });
  expect(readdirSync(cache)).toEqual([]);
});

test('--install takes a folder within a clone', () => {
  const source = folderOf({
    'site.yml': play('acme.one.vm:'),
    'requirements.yml': 'collections: [{name: vendor/one, type: dir}]',
  });
  cpSync(checkout('one'), join(source, 'vendor/one'), { recursive: true });
  commitAll(source);
  expect(installed(`file://${source}`, folderOf())).toMatchObject({ status: 0, stderr: '' });
});

test('the estate gives the same statuses from images that umoci and skopeo wrote', async () => {
  const { project, work, image } = estateImage('usr/local/lib');
  const copy = (target, ...flags) => must('skopeo', ['--insecure-policy', 'copy', ...flags, `oci:${image}`, target]);
  copy(`docker-archive:${work}/docker.tar:ee:1`);
  copy(`oci-archive:${work}/oci.tar`);
  copy(`oci-archive:${work}/zstd.tar`, '--dest-compress-format', 'zstd');
  const statuses = ({ coverage }) =>
    Object.fromEntries(coverage.tasks.map(({ name, status, reason }) => [name, [status, reason]]));
  const expected = statuses(await scanFolder(fixture('estate'), { ansibleCore: '2.14' }));
  for (const name of ['docker.tar', 'oci.tar', 'zstd.tar', 'layout']) {
    expect(statuses(await scanFolder(project, { collectionsPaths: [join(work, name)] }))).toEqual(expected);
  }
});

test("an index of Debian's collections has ansible-doc's specs for a seeded sample of 300 modules", async () => {
  const index = await buildIndex(folderOf(), { isolated: true, collectionsPaths: [PACKAGED] });
  const modules = index.collections.flatMap(({ name, modules }) =>
    modules.map((module) => ({ ...module, fqcn: `${name}.${module.name}` })),
  );
  let seed = 20_26;
  const random = () => (seed = (seed * 48_271) % 2_147_483_647);
  const sample = Array.from(
    { length: Number(process.env.PLAYGRAPH_TEST_SAMPLE ?? 320) },
    () => modules.splice(random() % modules.length, 1)[0],
  );
  const documented = JSON.parse(must('ansible-doc', ['--json', ...sample.map(({ fqcn }) => fqcn)]));

  const specs = (entries, facts, nested) =>
    Object.fromEntries(
      Object.entries(entries ?? {}).map(([name, spec]) => [
        name,
        { ...facts(spec), below: specs(spec[nested], facts, nested) },
      ]),
    );
  const list = (value) => (value?.constructor === Object ? Object.keys(value) : [value ?? []].flat());
  // Ansible writes a timestamp out again in its own form.
  const value = (each) =>
    JSON.parse(JSON.stringify(each ?? null).replace(/"(\d{4}-\d\d-\d\d)[T ]\d\d?:[^"]*"/g, '"$1"'));
  const option = (o) => ({
    type: o.type,
    elements: o.elements,
    required: o.required === true,
    default: value(o.default),
    choices: list(o.choices),
    aliases: list(o.aliases),
  });
  const returned = (r) => ({
    type: r.type,
    elements: r.elements,
    returned: list(r.returned).join(' '),
    sample: value(r.sample),
  });
  // ansible-doc follows a redirect that hides a module's file, and has nothing for a removed one.
  const compared = sample.filter(({ fqcn, file }) =>
    documented[fqcn]?.doc.filename
      .replace(/\.\w+$/, '')
      .endsWith(`${fqcn.split('.', 2).join('/')}/${file.replace(/\.\w+$/, '')}`),
  );
  expect(index.collections.length).toBeGreaterThan(100);
  expect(compared.length).toBeGreaterThanOrEqual(300);
  for (const { fqcn, options, returns } of compared) {
    const theirs = documented[fqcn];
    expect
      .soft([fqcn, specs(options, option, 'suboptions')])
      .toEqual([fqcn, specs(theirs.doc.options, option, 'suboptions')]);
    expect
      .soft([fqcn, specs(returns, returned, 'contains')])
      .toEqual([fqcn, specs(theirs.return, returned, 'contains')]);
  }
});
