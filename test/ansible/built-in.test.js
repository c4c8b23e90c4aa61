// The built-in index against the ansible package that it was made from.
import { appendFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { builtInCatalogue } from '../../src/catalog/built-in/read.js';
import { scan } from '../../src/index.js';
import { PACKAGE } from '../support/ansible.js';
import { edit, QUERIES } from '../support/cover.js';
import { folderOf, play, ROOT } from '../support/index.js';

const folderOfCollection = (name) => join(PACKAGE.collections, ...name.split('.'));
const NAMES = readdirSync(PACKAGE.collections, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && /^[a-z]\w*$/.test(entry.name))
  .flatMap(({ name }) => readdirSync(join(PACKAGE.collections, name)).map((short) => `${name}.${short}`));
const modulesOf = (name) =>
  readdirSync(folderOfCollection(name), { recursive: true }).flatMap(
    (path) => /^plugins\/modules\/([a-z]\w*)\.py$/.exec(path)?.[1] ?? [],
  );
const EVERY_MODULE = NAMES.flatMap((name) => modulesOf(name).map((module) => `${name}.${module}`));

const coverageOf = async (project, options) => (await scan(project, { isolated: true, ...options })).coverage;
const INSTALLED = { collectionsPaths: [PACKAGE.collections] };

/** A copy of the collections with queries, which no longer counts as the published build, so that nothing recorded is used. */
function unpublished() {
  const folder = join(folderOf(), 'ansible_collections');
  const { collections } = builtInCatalogue();
  for (const name of NAMES.filter((each) => collections[each].keys || /^(community\.aws|vmware\.)/.test(each))) {
    const copy = join(folder, ...name.split('.'));
    cpSync(folderOfCollection(name), copy, { recursive: true, filter: (path) => !/\/(docs|__pycache__)$/.test(path) });
    edit(join(copy, 'MANIFEST.json'), (text) => text.replace(/("chksum_sha256": ")/, '$1another'));
  }
  return folder;
}

test('it has the versions of the package', () => {
  const versionOf = (name) =>
    JSON.parse(readFileSync(join(folderOfCollection(name), 'MANIFEST.json'))).collection_info.version;
  expect(NAMES.map((name) => [name, builtInCatalogue().collections[name]?.version])).toEqual(
    NAMES.map((name) => [name, versionOf(name)]),
  );
});

test.each(['2.18', '2.22'])('on %s every module has the status that judging it afresh gives', async (ansibleCore) => {
  const project = folderOf({
    'site.yml': play(...EVERY_MODULE.flatMap((fqcn) => [`${fqcn}: {}`, `${fqcn}: {state: absent}`])),
  });
  const afresh = await coverageOf(project, { collectionsPaths: [unpublished(), PACKAGE.collections], ansibleCore });
  const [installed, assumed] = [
    await coverageOf(project, { ...INSTALLED, ansibleCore }),
    await coverageOf(project, { index: 'built-in', ansibleCore }),
  ];
  const text = (rows) => rows.map((row) => JSON.stringify(row));
  const differing = (rows, others) =>
    text(rows)
      .filter((row, index) => row !== JSON.stringify(others[index]))
      .slice(0, 10);
  expect([differing(installed.tasks, afresh.tasks), differing(installed.modules, afresh.modules)]).toEqual([[], []]);
  // The words of a tombstone are the collection's own.
  const outcomes = ({ tasks }) =>
    tasks.map(({ module, status, reason, detail, query }) => [
      module,
      status,
      reason,
      status === 'unknown' || detail,
      query,
    ]);
  expect(differing(outcomes(assumed), outcomes(afresh))).toEqual([]);
  expect([installed.afterCover, assumed.afterCover]).toEqual([afresh.afterCover, afresh.afterCover]);
});

test('a build is judged afresh once its query file is edited', async () => {
  const query = '{name: .object_guid, canonical_facts: {id: .object_guid}, facts: {device_type: "vpc"}}';
  const project = folderOf({ 'site.yml': play('microsoft.ad.computer: {}') });
  const copy = join(project, 'collections/ansible_collections/microsoft/ad');
  cpSync(folderOfCollection('microsoft.ad'), copy, { recursive: true });
  expect((await coverageOf(project)).tasks[0].reason).toBe('query-broken');
  appendFileSync(join(copy, QUERIES), `\nmicrosoft.ad.computer: {query: '${query}'}\n`);
  expect((await coverageOf(project)).tasks[0].status).toBe('covered');
});

test("it holds no line of a collection's queries or warnings", () => {
  const folder = join(ROOT, 'src/catalog/built-in/data');
  const { collections } = builtInCatalogue();
  const found = NAMES.flatMap((name) => {
    const ours = readFileSync(join(folder, `${name}.json`), 'utf8');
    const theirs = ['meta/runtime.yml', ...(collections[name].keys ? [QUERIES] : [])].map((path) =>
      readFileSync(join(folderOfCollection(name), path), 'utf8'),
    );
    const lines = theirs
      .join('\n')
      .split('\n')
      .map((line) => line.replace(/^\s*(warning_text:)?\s*/, ''));
    return lines.filter((line) => line.split(' ').length > 3 && ours.includes(JSON.stringify(line).slice(1, -1)));
  });
  expect(found).toEqual([]);
});
