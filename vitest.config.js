import { defineConfig } from 'vitest/config';

// These folders of test mirror those of src.
const MIRRORED = 'test/!(properties|ansible|package|browser)';
const PROCESS_TESTS = `${MIRRORED}/*.process.test.js`;

const OFFLINE = {
  // Loading src takes longer than most files' tests, so a process does it once and runs many files.
  isolate: false,
  // Reading certificates slows each start of Node, and these tests download nothing.
  env: { NODE_EXTRA_CA_CERTS: '' },
};

const project = (name, files, timeout, settings) => ({
  test: {
    name,
    include: [files],
    testTimeout: timeout,
    hookTimeout: timeout,
    setupFiles: ['test/support/setup.js'],
    ...settings,
  },
});

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two cores is half of them.
    maxWorkers: '100%',
    projects: [
      project('unit', `${MIRRORED}/*.test.js`, 60_000, { ...OFFLINE, exclude: [PROCESS_TESTS] }),
      project('properties', 'test/properties/*.test.js', 500_000, OFFLINE),
      project('process', PROCESS_TESTS, 60_000, OFFLINE),
      project('ansible', 'test/ansible/*.test.js', 600_000),
      project('package', 'test/package/*.test.js', 600_000),
      project('browser', 'test/browser/*.test.js', 120_000),
    ],
  },
});
