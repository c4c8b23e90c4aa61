import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { addFiles, gitIn, QUERIES, queryFileOf, queryOf, returning } from '../support/cover.js';
import { folderOf, playgraph } from '../support/index.js';

const version = (number) => ({
  'galaxy.yml': `{namespace: acme, name: cloud, version: ${number}, readme: README.md, authors: [acme]}`,
});
const naming = (name, key = 'acme.cloud.server') => ({ [QUERIES]: queryFileOf({ [key]: queryOf('server', name) }) });
const [OLD, NEW] = [naming('.id'), naming('"server:\\(.id)"')];
const MODULE = { 'plugins/modules/server.py': returning('server', 'Manage a cloud server') };

/** A collection with a commit for each set of files. A text tags the commit before it. */
function historyOf(...steps) {
  const folder = folderOf(MODULE);
  const git = gitIn(folder);
  git('init', '-q');
  for (const step of steps) {
    if (typeof step === 'string') git('tag', step);
    else {
      addFiles(folder, step);
      git('add', '-A');
      git('commit', '-qm', 'A change');
    }
  }
  return folder;
}
const checked = (folder, only = 'query-nodes-renamed') => check(folder, { isolated: true, only: [only] });
const FIRST = { ...version('1.0.0'), ...OLD };

test.each([
  ['a release with other names', [FIRST, { ...version('1.1.0'), ...NEW }], '1.0.0'],
  ['an edit, and then the new version', [FIRST, NEW, version('1.1.0')], '1.0.0'],
  ['an edit that is not released yet', [FIRST, NEW], '1.0.0'],
  ['work on a -dev version', [FIRST, version('2.0.0-dev0'), NEW, version('2.0.0')], '1.0.0'],
  [
    'a wildcard that gives way to a key',
    [
      { ...FIRST, ...naming('.id', 'acme.cloud.*') },
      { ...version('1.1.0'), ...NEW },
    ],
    '1.0.0',
  ],
  ['a change before the tag of the last release', [FIRST, NEW, 'v1.0.0', version('1.1.0')], undefined],
  ['a change that is two releases old', [FIRST, { ...version('1.1.0'), ...NEW }, version('1.2.0')], undefined],
  [
    'a change that has been released',
    [FIRST, { ...version('1.1.0'), ...NEW }, '1.1.0', { 'README.md': 'a' }],
    undefined,
  ],
  ['another text with the same names', [FIRST, { ...version('1.1.0'), ...naming('"\\(.id)"') }], undefined],
  [
    'a query that never gave a node',
    [
      { ...FIRST, ...naming('null') },
      { ...version('1.1.0'), ...NEW },
    ],
    undefined,
  ],
])('%s is held against the right release', async (_, steps, release) => {
  const { findings } = await checked(historyOf(...steps));
  expect(findings.map(({ details }) => details)).toMatchObject(
    release ? [{ release, proven: true, before: 'id-1', after: 'server:id-1' }] : [],
  );
});

test('without docs, another expression for the name is reported as not proven', async () => {
  const folder = historyOf({ ...FIRST, 'plugins/modules/server.py': '' }, { ...version('1.1.0'), ...NEW });
  expect((await checked(folder)).findings).toMatchObject([{ severity: 'warning', details: { proven: false } }]);
});

test.each(['query-nodes-renamed', 'query-version-stale'])('%s says that a shallow clone hid the past', async (rule) => {
  const [origin, clone] = [historyOf(FIRST, NEW), join(folderOf(), 'clone')];
  gitIn(origin)('clone', '-q', '--depth', '1', `file://${origin}`, clone);
  const [full, shallow] = [await checked(origin, rule), await checked(clone, rule)];
  expect([full.findings.length, full.skipped]).toEqual([1, []]);
  expect([shallow.findings, shallow.skipped]).toMatchObject([
    [],
    [{ rule, reason: expect.stringContaining('shallow') }],
  ]);
});

test("a baseline shows renamed nodes, and not a change in the module's docs", () => {
  const [folder, baseline] = [folderOf({ ...MODULE, ...FIRST }), join(folderOf(), 'baseline.json')];
  playgraph(['scan', folder, '--isolated', '-o', baseline]);
  const after = (files) => {
    addFiles(folder, files);
    return playgraph(['scan', folder, '--isolated', '--baseline', baseline]).stdout;
  };
  const sampled = MODULE['plugins/modules/server.py'].replace('id: {type: str,', 'id: {type: str, sample: i-0a,');
  const same = { ...version('1.1.0'), ...naming('"\\(.id)"'), 'plugins/modules/server.py': sampled };
  expect(after(same)).toContain('No change');
  expect(after(NEW)).toMatch(/Renamed: .*\n +acme.cloud.server: "\{id\}" → "server:\{id\}"/);
});
