// This runs before each test file.
import { afterAll, vi } from 'vitest';
import { endFile } from './after-file.js';

afterAll(async () => {
  vi.unstubAllEnvs();
  await endFile();
});
