import { expect, test } from 'vitest';
import { settingsOf } from '../../src/api/options.js';
import { splitFqcn } from '../../src/catalog/plugins.js';
import { PACKAGED } from '../support/ansible.js';
import { fixture, readJson } from '../support/index.js';
import { withProject } from '../support/using.js';

test('by code alone, no labelled resource is a host, and 95% of the hosts are', async () => {
  const settings = settingsOf('index', { isolated: true, collectionsPaths: [PACKAGED] });
  const judged = await withProject({ text: '' }, settings, 'collections', ({ catalog: { rootScope, needs } }) =>
    Object.entries(readJson(fixture('need-labels.json')).modules).flatMap(([fqcn, label]) => {
      const [collection, name] = splitFqcn(fqcn);
      const path = rootScope.collections.get(collection)?.plugin('modules', name);
      return path ? { fqcn, label, kind: needs.byCode(fqcn, path, rootScope.collections).kind } : [];
    }),
  );
  const [hosts, resources] = ['host', 'resource'].map((wanted) => judged.filter(({ label }) => label === wanted));
  expect(Math.min(hosts.length, resources.length)).toBeGreaterThan(100);
  expect(resources.filter(({ kind }) => kind === 'host')).toEqual([]);
  expect(hosts.filter(({ kind }) => kind === 'host').length / hosts.length).toBeGreaterThanOrEqual(0.95);
});
