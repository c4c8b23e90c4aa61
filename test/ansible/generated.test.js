import { expect, test } from 'vitest';
import { CORES } from '../support/ansible.js';
import { judge } from './generated/compare.js';

const { PLAYGRAPH_FUZZ_SEED = 0, PLAYGRAPH_FUZZ_SCALE = 1, PLAYGRAPH_TEST_RECORDINGS } = process.env;

test.each(CORES)('generated projects run on ansible-core $release as a scan says', async (core) => {
  const length = (core === CORES.at(-1) ? 16 : 6) * Number(PLAYGRAPH_FUZZ_SCALE);
  const seeds = Array.from({ length }, (_, index) => Number(PLAYGRAPH_FUZZ_SEED) + index);
  const { faults, counts } = await judge(seeds, core, PLAYGRAPH_TEST_RECORDINGS);
  console.log(core.release, `${length} projects`, JSON.stringify(counts));
  expect(faults).toEqual([]);
  // To call everything unknown would be no fault, and of no use.
  expect(counts.stated / counts.values).toBeGreaterThan(0.5);
  if (counts.templated >= 8) expect(counts.certain / counts.templated).toBeGreaterThan(0.15);
});
