import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fleetList } from '../support/fleet.js';
import { BIN, folderOf, must, playgraph, readJson } from '../support/index.js';

test.each([
  ['their own outputs', 'part{}', ['part1', 'part2', 'part3']],
  ['one output', 'merged', []],
])('three shards under GNU parallel, with %s, merge to the summary of a plain run', (_, target, parts) => {
  const [list, cwd] = [fleetList(9), folderOf()];
  expect(playgraph(['batch', list, 'plain', '--isolated'], { cwd }).status).toBe(0);
  const command = [process.execPath, BIN, 'batch', list, target, '--isolated', '--shard', '{}/3'];
  must('parallel', ['-q', '-j3', ...command, ':::', '1', '2', '3'], { cwd, env: { PARALLEL_HOME: cwd } });
  expect(playgraph(['batch', list, 'merged', '--merge', ...parts], { cwd }).status).toBe(0);
  expect(readJson(join(cwd, 'merged/summary.json'))).toEqual(readJson(join(cwd, 'plain/summary.json')));
});
