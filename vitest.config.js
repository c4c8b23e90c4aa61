import { defineConfig } from 'vitest/config';

const project = (name, include, timeout) => ({
  test: { name, include: [include], testTimeout: timeout, hookTimeout: timeout },
});

export default defineConfig({
  test: {
    projects: [
      project('unit', 'test/*.test.js', 60_000),
      project('properties', 'test/properties/*.test.js', 500_000),
      project('ansible', 'test/ansible/*.test.js', 600_000),
      project('package', 'test/package/*.test.js', 600_000),
      project('browser', 'test/browser/*.test.js', 120_000),
    ],
  },
});
