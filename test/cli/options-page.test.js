import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/index.js';
import { optionsPage } from '../support/options-page.js';

test('docs/options.md has the options as they are now, or else renew it with vitest -u', async () => {
  await expect(optionsPage()).toMatchFileSnapshot(join(ROOT, 'docs/options.md'));
});
