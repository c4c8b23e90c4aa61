import { defineConfig } from 'vitest/config';

const project = (name, folders, timeout) => ({
  test: {
    name,
    include: [`test/${folders}/*.test.js`],
    testTimeout: timeout,
    hookTimeout: timeout,
    setupFiles: ['test/support/setup.js'],
    isolate: !['unit', 'properties'].includes(name),
  },
});

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two cores is half of them.
    maxWorkers: '100%',
    projects: [
      // The other folders of test mirror those of src.
      project('unit', '!(properties|ansible|package|browser)', 60_000),
      project('properties', 'properties', 500_000),
      project('ansible', 'ansible', 600_000),
      project('package', 'package', 600_000),
      project('browser', 'browser', 120_000),
    ],
  },
});
