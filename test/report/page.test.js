import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resultReaderOf } from '../../src/api/batch/summary-files.js';
import { LIMITS, packSources } from '../../src/report/html/packed-sources.js';
import { itemsIn, runsOf } from '../../src/report/html/runs.js';
import { folderOf, play, playgraph, readJson } from '../support/index.js';

const SITE = play('acme.gone.vm: {password: hunter2}', 'ping:', 'command: oc apply --token hunter2');
const folder = folderOf({ 'a/site.yml': SITE, 'b/site.yml': SITE, 'c/other.yml': SITE, 'list.txt': 'a\nb\nc' });
const output = join(folder, 'out');
const runBatch = () => playgraph(['batch', join(folder, 'list.txt'), output, '--isolated']);
runBatch();

function packedWith(limits) {
  const fleet = readJson(join(output, 'summary.json'));
  const describe = ({ name }) => ({ name, verdict: 'ok', cells: [], fixes: [], notes: [] });
  const table = { noun: 'source', header: [], sources: fleet.sources, describe };
  const { sources, tasks } = packSources(fleet, table, resultReaderOf(output), { ...LIMITS, ...limits });
  const sizes = sources.rows.map((row) => row.tasks && itemsIn(row.tasks, tasks).length);
  return { sizes, stored: tasks.length, leftOut: sources.leftOut };
}

test('runs give back their indexes in order, also one that is there twice', () => {
  const all = [...'abcdefgh'];
  expect(runsOf([5, 0, 1, 2, 7])).toEqual([0, 3, 5, 1, 7, 1]);
  expect(itemsIn(runsOf([3, 2, 3, 4]), all).join('')).toBe('cdde');
});

test("a batch's page has the tasks that sources share once, and none of their arguments", () => {
  expect(packedWith({})).toEqual({ sizes: [3, 3, 3], stored: 6, leftOut: undefined });
  expect(readFileSync(join(output, 'report.html'), 'utf8')).not.toContain('hunter2');
});

test('a large page leaves out the exempt tasks that bypass nothing, then whole sources, and says so', () => {
  expect(packedWith({ withExempt: 8 })).toMatchObject({
    sizes: [2, 2, 2],
    leftOut: expect.stringContaining('leaves out the exempt tasks that bypass nothing.'),
  });
  expect(packedWith({ listed: 6 })).toMatchObject({
    sizes: [3, 3, undefined],
    leftOut: expect.stringContaining('leaves out the tasks of 1 source.'),
  });
});

test('a damaged result is named in the page, and the summary is still written', () => {
  writeFileSync(join(output, 'results/b/coverage.json'), '{');
  expect(runBatch().status).toBe(0);
  expect(readFileSync(join(output, 'report.html'), 'utf8')).toContain('Remove results/b, and run the command again.');
});
