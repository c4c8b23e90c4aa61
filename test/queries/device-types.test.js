import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { categoryOf, DEVICE_TYPES } from '../../src/base/device-types.js';
import { playgraph, ROOT } from '../support/index.js';

test.each([
  [
    'the manual',
    () => readFileSync(join(ROOT, 'docs/queries.md'), 'utf8').split('## The taxonomy')[1].split('\n## ')[0],
  ],
  ['--explain', () => playgraph(['check', '--explain', 'query-taxonomy']).stdout],
])('%s lists the whole taxonomy', (_, text) => {
  const rows = [...text().matchAll(/^\| `(\w+)` \| (.*) \|$/gm)].slice(1);
  const listed = rows.flatMap(([, bucket, types]) => types.match(/\w+/g).map((type) => `${bucket} ${type}`));
  expect(listed.sort()).toEqual(DEVICE_TYPES.map((type) => `${categoryOf(type)} ${type}`).sort());
});
