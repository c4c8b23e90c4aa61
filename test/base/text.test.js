import { expect, test } from 'vitest';
import { collection, coverageOf, play, scanFiles } from '../support/index.js';

const clean = {
  'site.yml': '- hosts: all\n  roles: [café role]\n',
  'ansible.cfg': '[defaults]\n# für uns\nroles_path = our roles\n',
  '.playgraph.yml': '# für uns\nexempt: [acme.own.b]\n',
  'galaxy.yml': '# für uns\nnamespace: acme\nname: own\nversion: 1.0.0\n',
  'plugins/modules/b.py': '',
  'our roles/café role/tasks/main.yml': '- name: Größe\n  acme.cloud.vm:\n- acme.own.b:\n',
  ...collection('acme.cloud', { queries: ['acme.cloud.vm'] }),
};
const utf16 = (text) => Buffer.from(text, 'utf16le');

/** AWX's callback raises on a MANIFEST.json with a byte-order mark, and on a query file that is no UTF-8. */
const stopsJob = (path, saved) =>
  path.endsWith('MANIFEST.json') ? saved[0] !== '{' : path.endsWith('event_query.yml') && Buffer.isBuffer(saved);

test.each([
  ['a byte-order mark', (text) => `\uFEFF${text}`, ['ansible.cfg']],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n'), []],
  ['CR', (text) => text.replaceAll('\n', '\r'), ['ansible.cfg']],
  ['UTF-16LE', (text) => utf16(`\uFEFF${text}`), ['ansible.cfg', 'site.yml', 'galaxy.yml']],
  ['UTF-16BE', (text) => utf16(`\uFEFF${text}`).swap16(), ['site.yml']],
])('%s gives the rows of the clean files', async (_, save, warned) => {
  const expected = await coverageOf(clean, { from: 'site.yml' });
  const coverage = await coverageOf(
    Object.fromEntries(
      Object.entries(clean).map(([path, text]) => [path, stopsJob(path, save(text)) ? text : save(text)]),
    ),
    { from: 'site.yml' },
  );
  expect(expected.tasks.map(({ status }) => status)).toEqual(['covered', 'exempt']);
  expect(coverage.tasks).toEqual(expected.tasks);
  expect(coverage.diagnostics.filter(({ code }) => code !== 'file-encoding')).toEqual([]);
  expect(coverage.diagnostics.map(({ file }) => file)).toEqual(warned.length > 0 ? expect.arrayContaining(warned) : []);
});

test('text in a legacy code page keeps its rows, with a warning at the first letter that is lost', async () => {
  const { tasks, diagnostics } = await coverageOf({ 'site.yml': Buffer.from(play('{name: Größe, ping: }'), 'latin1') });
  expect(tasks).toMatchObject([{ name: 'Gr\uFFFD\uFFFDe', module: 'ansible.builtin.ping' }]);
  expect(diagnostics).toMatchObject([{ code: 'file-encoding', severity: 'warning', file: 'site.yml', line: 3 }]);
});

test.each([
  ['UTF-16 without a mark', utf16('- ping:')],
  ['UTF-32', utf16([...'\uFEFF- ping:', ''].join('\0'))],
])('a task file in %s is an error, and does not go missing in silence', async (_, bytes) => {
  const { diagnostics } = await coverageOf({ 'site.yml': play('import_tasks: a.yml'), 'a.yml': bytes });
  expect(diagnostics).toMatchObject([{ code: 'file-binary', severity: 'error', file: 'a.yml' }]);
});

test('.yaml, no extension and JSON are read', async () => {
  const { tasks } = await coverageOf({
    'a.yaml': play('ping:'),
    deploy: `#!/usr/bin/env ansible-playbook\n${play('ping:')}`,
    'b.json': JSON.stringify([{ hosts: 'all', tasks: [{ ping: null }] }], null, '\t'),
    'roles/r/tasks/main': '- ping:',
    'roles/r/tasks/other': '- ping:',
    'package.json': '{"hosts": []}',
    LICENSE: 'Text: more',
  });
  expect(tasks.map(({ file, line }) => `${file}:${line}`)).toEqual([
    'a.yaml:3',
    'b.json:5',
    'deploy:4',
    'roles/r/tasks/main:1',
    'roles/r/tasks/other:1',
  ]);
});

test('a password in a URL is in no output', async () => {
  const url = 'https://me:hunter2@example.com/a.git';
  const { coverage, graph } = await scanFiles({
    'site.yml': `# ${url}\n${play(`{name: "Get ${url}", git: {repo: "${url}"}}`, `import_role: {name: "${url}"}`)}`,
    'requirements.yml': `collections: ["git+${url}"]\nroles: [{src: "${url}"}]`,
  });
  expect(JSON.stringify([coverage, graph.export()])).not.toContain('hunter2');
  expect(coverage.tasks[0].name).toBe('Get https://example.com/a.git');
});
