import { rmSync, utimesSync, writeFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { addFiles } from '../support/cover.js';
import { folderOf, play, playgraph, scanFiles, schemaErrors } from '../support/index.js';
import { commitAll, git } from '../support/sources.js';

const withRole = (entry) => `- hosts: all\n  roles:\n    - ${entry}\n`;
const including = (options) => play(`include_role: {name: app, ${options}}`);
const PROJECT = {
  'create.yml': withRole('{role: app, op: create}'),
  'delete.yml': withRole('{role: app, op: delete}'),
  'extra.yml': including('tasks_from: extra, handlers_from: other, vars_from: small'),
  'site.yml': '- import_playbook: create.yml\n',
  'ping.yml': play('ping:'),
  'roles/app/tasks/main.yml': '- include_tasks: "{{ op }}.yml"\n- template: {src: "{{ op }}.j2", dest: /x}',
  'roles/app/tasks/create.yml': '- acme.cloud.vm:\n- command: "sh {{ role_path }}/files/setup.sh"',
  'roles/app/tasks/delete.yml': '- debug:\n  when: really\n  with_file: [last.txt]',
  'roles/app/tasks/extra.yml': '- mine:',
  'roles/app/handlers/main.yml': '- {name: a, script: restart.sh now}',
  'roles/app/handlers/other.yml': '- {name: b, debug: {}}',
  'roles/app/templates/create.j2': "{% include 'head.j2' %}",
  'roles/app/templates/delete.j2': '',
  'roles/app/templates/head.j2': '',
  'roles/app/defaults/main.yml': "key: \"{{ lookup('file', 'id.pub') }}\"",
  'roles/app/vars/main.yml': '',
  'roles/app/vars/small.yml': 'size: 1',
  'roles/app/files/id.pub': '',
  'roles/app/files/last.txt': '',
  'roles/app/files/restart.sh': '',
  'roles/app/files/setup.sh': '',
  'roles/app/library/mine.py': '',
  'roles/app/filter_plugins/words.py': '',
  'roles/app/README.md': '',
  'group_vars/all/vault.yml': '$ANSIBLE_VAULT;1.1;AES256\n3030\n',
  'ansible.cfg': '[defaults]\n',
  'README.md': 'See create.yml.',
};

const brief = (playbooks) =>
  playbooks
    .map(
      ({ file, possible, conditional }) => `${file.replace('.yml', '')}${possible ? '?' : ''}${conditional ? '*' : ''}`,
    )
    .join(' ');
const graphOf = (folder, ...args) =>
  JSON.parse(playgraph(['graph', folder, '--isolated', '-f', 'json', ...args]).stdout);

describe('with callers that pass different variables', async () => {
  const scanned = await scanFiles(PROJECT);

  // A question mark stands for possible, and a star for conditional.
  test.each([
    ['roles/app', 'create delete extra site'],
    ['app', 'create delete extra site'],
    ['roles/app/tasks/main.yml', 'create delete site'],
    ['roles/app/tasks/create.yml', 'create site'],
    ['acme.cloud.vm', 'create site'],
    ['create.yml', 'create site'],
    ['roles/app/handlers/main.yml', 'create delete site'],
    ['roles/app/handlers/other.yml', 'extra'],
    ['roles/app/templates/delete.j2', 'delete'],
    ['roles/app/templates/head.j2', 'create site'],
    ['roles/app/templates', 'create delete site'],
    ['roles/app/defaults/main.yml', 'create delete extra site'],
    ['roles/app/vars/main.yml', 'create delete site'],
    ['roles/app/vars/small.yml', 'extra'],
    ['roles/app/files/id.pub', 'create? delete? extra? site?'],
    ['roles/app/files/last.txt', 'delete*'],
    ['roles/app/files/restart.sh', 'create* delete* site*'],
    ['roles/app/files/setup.sh', 'create? site?'],
    ['roles/app/library/mine.py', 'extra'],
    ['roles/app/filter_plugins/words.py', 'create? delete? extra? site?'],
    ['group_vars/all/vault.yml', 'create delete extra ping site'],
    ['ansible.cfg', 'create delete extra ping site'],
    ['roles/app/README.md', ''],
    ['README.md', ''],
  ])('%s is reached by %s', (target, expected) => {
    expect(brief(scanned.playbooksReaching(target))).toBe(expected);
  });

  test('a playbook reaches its own tasks and files, and its row counts the same', () => {
    const { files, tasks } = scanned.reachOf('delete.yml');
    expect(
      files
        .filter(({ possible }) => !possible)
        .map(({ file }) => file.replace('roles/app/', ''))
        .sort(),
    ).toEqual([
      'defaults/main.yml',
      'delete.yml',
      'files/last.txt',
      'files/restart.sh',
      'group_vars/all/vault.yml',
      'handlers/main.yml',
      'roles/app',
      'tasks/delete.yml',
      'tasks/main.yml',
      'templates/delete.j2',
      'vars/main.yml',
    ]);
    expect(files.find(({ file }) => file.endsWith('tasks/delete.yml')).caller).toEqual({
      file: 'roles/app/tasks/main.yml',
      line: 1,
    });
    expect(files.filter(({ id }) => !scanned.graph.hasNode(id))).toEqual([]);
    for (const { file, summary } of scanned.coverage.playbooks)
      expect(scanned.reachOf(file).tasks).toHaveLength(summary.tasks);
    expect(tasks).toHaveLength(4);
    expect(() => scanned.reachOf('delet.yml')).toThrow('Did you mean delete.yml?');
  });

  test('the graph has the files, each with its kind and its readers', () => {
    const { graph } = scanned;
    const described = (file) => [
      graph.getNodeAttribute(`file:roles/app/${file}`, 'kind'),
      graph.inNeighbors(`file:roles/app/${file}`),
    ];
    expect(['templates/head.j2', 'defaults/main.yml', 'templates/create.j2'].map(described)).toEqual([
      ['template', ['file:roles/app/templates/create.j2']],
      ['defaults', ['role:roles/app']],
      ['template', ['task:roles/app/tasks/main.yml:2']],
    ]);
    expect(schemaErrors('graph', graph.export())).toEqual([]);
  });
});

test('a shared file leads each playbook to the role and the template beside that playbook', async () => {
  const ofFolder = (folder) => ({
    [`${folder}/site.yml`]: play('include_tasks: ../shared.yml'),
    [`${folder}/roles/app/tasks/main.yml`]: '- debug:',
    [`${folder}/templates/motd.j2`]: '',
  });
  const shared = '- include_role: {name: app}\n- template: {src: motd.j2, dest: /x}';
  const { playbooksReaching, coverage } = await scanFiles({ ...ofFolder('a'), ...ofFolder('b'), 'shared.yml': shared });
  expect(['a/roles/app', 'b/templates/motd.j2'].map((target) => brief(playbooksReaching(target)))).toEqual([
    'a/site',
    'b/site',
  ]);
  expect(coverage.playbooks.map(({ roles }) => roles)).toEqual([['a/roles/app'], ['b/roles/app']]);
});

test('a name that is not known could mean each file that fits, in subfolders too, and remote files are none', async () => {
  const { playbooksReaching } = await scanFiles({
    'site.yml': withRole('app'),
    'roles/app/tasks/main.yml':
      '- template: {src: "{{ item }}.j2", dest: /x}\n  loop: "{{ found }}"\n- copy: {src: a.txt, dest: /x, remote_src: true}\n- copy: {src: tree/, dest: /x}',
    'roles/app/templates/etc/motd.j2': '',
    'roles/app/templates/notes.txt': '',
    'roles/app/files/tree/deep/leaf': '',
    'roles/other/templates/motd.j2': '',
  });
  const targets = [
    'app/templates/etc/motd.j2',
    'app/templates/notes.txt',
    'app/files/tree/deep/leaf',
    'other/templates/motd.j2',
  ];
  expect(targets.map((target) => brief(playbooksReaching(`roles/${target}`)))).toEqual(['site?', '', 'site', '']);
});

test("a group's variables reach the plays on its hosts, and those that look at other hosts", async () => {
  const on = (hosts, task = 'ping:') => `- hosts: ${hosts}\n  tasks:\n    - ${task}\n`;
  const files = {
    'web.yml': on('web'),
    'db.yml': on('db'),
    'peek.yml': on('web', 'debug: {var: hostvars.db1}'),
    'prod/hosts': '[web]\nweb1\n[db]\ndb1\n',
    'prod/group_vars/db.yml': '',
  };
  const known = await scanFiles(files, { inventories: ['prod/hosts'] });
  expect(['prod/group_vars/db.yml', 'prod/hosts'].map((target) => brief(known.playbooksReaching(target)))).toEqual([
    'db peek?',
    'db peek web',
  ]);
  expect(brief((await scanFiles(files)).playbooksReaching('prod/group_vars/db.yml'))).toBe('db? peek?');
});

test('a file that one playbook reads is also reached by another that only names it', async () => {
  const { playbooksReaching } = await scanFiles({
    'copies.yml': play('copy: {src: users.csv, dest: /x}'),
    'looks.yml': play(`debug: {msg: "{{ lookup('csvfile', 'ann file=users.csv') }}"}`),
    'other/copies.yml': play('copy: {src: users.csv, dest: /x}'),
    'other/files/users.csv': '',
    'other/site.yml': '- import_playbook: copies.yml\n',
    'files/users.csv': '',
    'group_vars/copies.yml': '',
  });
  expect(brief(playbooksReaching('files/users.csv'))).toBe('copies looks?');
});

test('a role that Ansible skips the second time is not certain to read what that run would', async () => {
  const { playbooksReaching } = await scanFiles({
    'site.yml': play('{include_role: {name: app}, vars: {op: a}}', '{include_role: {name: app}, vars: {op: b}}'),
    'roles/app/meta/main.yml': 'dependencies: [base]',
    'roles/base/defaults/main.yml': '',
    'roles/base/tasks/main.yml': '- include_tasks: "{{ op }}.yml"',
    'roles/base/tasks/a.yml': '- debug:',
    'roles/base/tasks/b.yml': '- debug:',
  });
  const targets = ['roles/base/tasks/b.yml', 'roles/base/defaults/main.yml'];
  expect(targets.map((target) => brief(playbooksReaching(target)))).toEqual(['site*', 'site']);
});

test("an include's loop item names files for certain, and its apply may skip their tasks", async () => {
  const { playbooksReaching } = await scanFiles({
    'loops.yml': play('{include_tasks: each.yml, loop: [a, b]}'),
    'applies.yml': play('{include_tasks: {file: each.yml, apply: {when: x}}, vars: {item: b}}'),
    'each.yml': '- template: {src: "{{ item }}.j2", dest: /x}',
    ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`templates/${name}.j2`, ''])),
  });
  const reaching = ['a', 'b', 'c'].map((name) => brief(playbooksReaching(`templates/${name}.j2`)));
  expect(reaching).toEqual(['loops', 'applies* loops', '']);
});

test('tags leave out the ways that they do not select', async () => {
  const files = { 'site.yml': play('{template: {src: a.j2, dest: /x}, tags: a}', '{ping: {}, tags: b}'), 'a.j2': '' };
  const reaching = async (tags) => brief((await scanFiles(files, { tags })).playbooksReaching('a.j2'));
  expect([await reaching(['a']), await reaching(['b'])]).toEqual(['site', '']);
});

test('--to keeps only the ways of the playbooks that reach it, in every format', () => {
  const folder = folderOf(PROJECT);
  const json = graphOf(folder, '--to', 'roles/app/templates/delete.j2', '--to', 'README.md');
  expect([json.nodes.map(({ key }) => key).sort(), json.attributes.unreached, schemaErrors('graph', json)]).toEqual([
    [
      'file:roles/app/templates/delete.j2',
      'play:delete.yml:1',
      'playbook:delete.yml',
      'role:roles/app',
      'task:roles/app/tasks/main.yml:2',
      'taskfile:roles/app/tasks/main.yml',
    ],
    ['README.md'],
    [],
  ]);
  const run = (...args) => playgraph(['graph', folder, '--isolated', '--to', ...args]);
  expect(run('roles/app/templates/head.j2', '-f', 'playbooks').stdout).toBe('create.yml\nsite.yml\n');
  expect(run('roles/app/files/last.txt').stdout).toMatch(
    /reads: file roles\/app\/files\/last.txt\n\n1 playbook reaches it:\n {2}delete.yml \(a run may skip it\)\n$/,
  );
  expect(run('roles/app/vars/small.yml', '-f', 'mermaid').stdout).toContain('|reads|');
  expect([run('roles/app/nowhere.yml'), run('app', '-f', 'svg')]).toMatchObject([
    { status: 2, stderr: expect.stringContaining('is not in the source') },
    { status: 2, stderr: expect.stringContaining('An SVG draws the paths to one module') },
  ]);
});

describe('--changed-since', () => {
  const after = (change, revision = 'HEAD') => {
    const folder = folderOf(Object.fromEntries(Object.entries(PROJECT).map(([path, text]) => [`infra/${path}`, text])));
    commitAll(folder);
    change(join(folder, 'infra'), folder);
    return brief(graphOf(join(folder, 'infra'), '--changed-since', revision).attributes.playbooks);
  };
  const removing = (path) => (folder) => rmSync(join(folder, path), { recursive: true });

  test.each([
    ['nothing', () => {}, ''],
    ['only the time of a file', (folder) => utimesSync(join(folder, 'ping.yml'), 1, 1), ''],
    ['a template', (folder) => addFiles(folder, { 'roles/app/templates/delete.j2': 'new' }), 'delete'],
    ['a file that git does not have yet', (folder) => addFiles(folder, { 'né w.yml': play('ping:') }), 'né w'],
    [
      'a file that a role reads by itself, deleted',
      removing('roles/app/vars/main.yml'),
      'create? delete? extra? site?',
    ],
    ['a whole role, deleted', removing('roles/app'), 'create? delete? extra? site?'],
    ['an imported playbook, deleted', removing('create.yml'), 'site?'],
    ["a group's variables, deleted", removing('group_vars'), 'create? delete? extra? ping? site?'],
    ['a file beside the project', (_, top) => addFiles(top, { 'notes.md': '' }), ''],
  ])('%s', (_, change, expected) => {
    expect(after(change)).toBe(expected);
  });

  test('REF... leaves out what has changed on that branch since', () => {
    const change = (folder, top) => {
      addFiles(folder, { 'ping.yml': play('debug:') });
      commitAll(top);
      git(top, 'checkout', '--quiet', '-b', 'feature', 'HEAD~1');
      git(top, 'mv', 'infra/delete.yml', 'infra/remove.yml');
      commitAll(top);
    };
    expect([after(change, 'main...'), after(change, 'main')]).toEqual(['remove', 'ping remove']);
  });

  test("it runs no filter of the repository's config, and refuses what it can't compare", () => {
    const folder = folderOf({ ...PROJECT, '.gitattributes': '* filter=mark\n' });
    commitAll(folder);
    git(folder, 'config', 'filter.mark.clean', 'touch .git/ran; cat');
    git(folder, 'config', 'filter.mark.required', 'true');
    writeFileSync(join(folder, 'ping.yml'), play('pong:'));
    expect([
      brief(graphOf(folder, '--changed-since', 'HEAD').attributes.playbooks),
      existsSync(join(folder, '.git/ran')),
    ]).toEqual(['ping', false]);
    const refused = (source, revision) => playgraph(['graph', source, '--isolated', `--changed-since=${revision}`]);
    expect([
      refused(folder, 'nope'),
      refused(folder, '--output=x'),
      refused(`file://${folder}`, 'HEAD'),
      refused(folderOf(PROJECT), 'HEAD'),
    ]).toMatchObject(
      [
        'is not a branch, tag or commit',
        'is not a branch, tag or commit',
        'needs a working tree',
        'needs git and a working tree',
      ].map((text) => ({
        status: 2,
        stderr: expect.stringContaining(text),
      })),
    );
  });
});
