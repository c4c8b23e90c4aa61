import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { folderOf, playgraph, queryFile } from '../support/index.js';
import { commitAll } from '../support/sources.js';

const galaxy = (version) => `{namespace: acme, name: cloud, version: ${version}, readme: README.md, authors: [acme]}`;
const QUERIES = 'extensions/audit/event_query.yml';

test('an edited query needs a new version, by git and by a baseline', async () => {
  const folder = folderOf({
    'galaxy.yml': galaxy('1.0.0'),
    'plugins/modules/vm.py': '',
    [QUERIES]: queryFile(['acme.cloud.vm']),
  });
  const baseline = join(folderOf(), 'baseline.json');
  commitAll(folder);
  playgraph(['scan', folder, '--isolated', '-o', baseline]);
  const isStale = async (file, text) => {
    writeFileSync(join(folder, file), text);
    const { findings } = await check(folder, { isolated: true, only: ['query-version-stale'] });
    const { stdout } = playgraph(['scan', folder, '--isolated', '--baseline', baseline]);
    return [findings.length > 0, stdout.includes('Edited without a new version')];
  };
  expect(await isStale(QUERIES, `# A comment.\n${queryFile(['acme.cloud.vm'])}`)).toEqual([false, false]);
  expect(await isStale(QUERIES, queryFile(['acme.cloud.*']))).toEqual([true, true]);
  expect(await isStale('galaxy.yml', galaxy('1.0.1'))).toEqual([false, false]);
});

test('a new version is no help in a galaxy.yml from which Ansible reads none', async () => {
  const short = (version) => `{namespace: acme, name: cloud, version: ${version}}`;
  const folder = folderOf({
    'galaxy.yml': short('1.0.0'),
    'plugins/modules/vm.py': '',
    [QUERIES]: queryFile(['acme.cloud.vm']),
  });
  commitAll(folder);
  writeFileSync(join(folder, QUERIES), queryFile(['acme.cloud.*']));
  writeFileSync(join(folder, 'galaxy.yml'), short('1.0.1'));
  const { findings } = await check(folder, { isolated: true, only: ['query-version-stale'] });
  expect(findings).toMatchObject([{ message: expect.stringContaining('lacks readme and authors') }]);
});
