import { expect, test } from 'vitest';
import { collection, folderOf, queryFile } from '../support/index.js';
import { rowOf } from '../support/routed-collection.js';

test.each([
  ['4.5.0', '4.1.0'],
  ['4.0.5', '4.0.0'],
  ['5.2.0', '5.0.0'],
  ['4.1.0-dev0', '4.0.0'],
  ['7.0.0-rc1', '7.0.0-rc1'],
  ['7.1.0', undefined],
  ['3.8.0', undefined],
  ['6.0.0', undefined],
  [null, undefined],
])('version %s takes the external file %s', async (version, chosen) => {
  const names = ['4.0.0', '4.1.0', '5.0.0', '7.0.0-rc1', '4.x'].map((each) => [
    `acme.store.${each}.yml`,
    queryFile(['acme.store.vm']),
  ]);
  const row = await rowOf(
    'acme.store.vm:',
    { externalQueries: [folderOf(Object.fromEntries(names))] },
    collection('acme.store', { version }),
  );
  expect([row.query?.version, row.reason]).toEqual([chosen, chosen ? null : 'no-compatible-version']);
});

test.each([
  ['a key without a query hides the wildcard', `${queryFile(['acme.store.*'])}acme.store.vm: {}`, 'no-query'],
  ['a query that does not compile', 'acme.store.vm: {query: "{name: "}', 'query-broken'],
  ['a file that is not YAML', 'acme.store.vm: [', 'query-broken'],
])('%s', async (_, text, reason) => {
  const store = collection('acme.store', { files: { 'extensions/audit/event_query.yml': text } });
  expect((await rowOf('acme.store.vm:', {}, store)).reason).toBe(reason);
});

test("one collection's file may hold keys for another, and for an exempt one", async () => {
  const other = collection('acme.other', { queries: ['acme.cloud.win', 'ansible.builtin.uri'] });
  expect([(await rowOf('acme.cloud.win:', {}, other)).status, (await rowOf('uri:', {}, other)).status]).toEqual([
    'covered',
    'covered',
  ]);
});
