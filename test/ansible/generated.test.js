import { expect, test } from 'vitest';
import { CORES } from '../support/ansible.js';
import { judge } from './generated/compare.js';

const { PLAYGRAPH_FUZZ_SEED, PLAYGRAPH_FUZZ_SCALE, PLAYGRAPH_TEST_RECORDINGS } = process.env;
const isFuzzing = PLAYGRAPH_FUZZ_SEED !== undefined || PLAYGRAPH_FUZZ_SCALE !== undefined;

/**
 * What the fixed seeds come to on each of `CORES`; `compare.js` says what is counted. To call everything unknown or
 * possible would be no fault, so a change that makes a scan less sure, or compares less, must show here.
 */
const COUNTS = {
  tasks: [306, 304, 304, 848],
  tasksLeftOut: [0, 0, 0, 0],
  values: [1046, 1040, 1040, 2768],
  stated: [676, 700, 700, 1941],
  includes: [26, 26, 43, 96],
  templated: [15, 15, 18, 37],
  certain: [13, 13, 16, 26],
  handlers: [19, 18, 18, 41],
  edgesHeld: [27, 27, 40, 78],
  edgesLeftOut: [21, 21, 25, 59],
  variableEdges: [509, 509, 509, 1463],
  variableEdgesSeen: [59, 59, 59, 194],
};

const countsOn = (core) =>
  Object.fromEntries(Object.entries(COUNTS).map(([name, row]) => [name, row[CORES.indexOf(core)]]));

test.each(CORES)('generated projects run on ansible-core $release as a scan says', async (core) => {
  const length = (core === CORES.at(-1) ? 48 : 16) * Number(PLAYGRAPH_FUZZ_SCALE ?? 1);
  const seeds = Array.from({ length }, (_, index) => Number(PLAYGRAPH_FUZZ_SEED ?? 0) + index);
  const { faults, counts } = await judge(seeds, core, PLAYGRAPH_TEST_RECORDINGS);
  expect(faults).toEqual([]);
  if (!isFuzzing) return expect(counts).toEqual(countsOn(core));
  console.log(core.release, `${length} projects`, JSON.stringify(counts));
  expect(counts.stated / counts.values).toBeGreaterThan(0.5);
  if (counts.templated >= 8) expect(counts.certain / counts.templated).toBeGreaterThan(0.15);
});
