import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CORES } from '../support/ansible.js';
import { BORDERLINE } from '../support/borderline.js';
import { folderOf, run } from '../support/index.js';

describe.each([CORES[0], CORES.at(-1)])('on $release', ({ bin }) => {
  test.each(BORDERLINE)('%s runs or fails as its row says', (_, files, __, succeeds) => {
    const { status, stdout, stderr } = run(join(bin, 'ansible-playbook'), ['site.yml'], { cwd: folderOf(files) });
    expect(status === 0, stdout + stderr).toBe(succeeds);
  });
});
