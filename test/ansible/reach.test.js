// An audit hook records each file that real Ansible opens, and that is the judge of which playbooks reach a file.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CORES } from '../support/ansible.js';
import { folderOf, must, ROOT, scanFolder } from '../support/index.js';
import { readingProject } from './generated/reading-project.js';

const { PLAYGRAPH_FUZZ_SEED = 0, PLAYGRAPH_FUZZ_SCALE = 1 } = process.env;

function runAll(runs, { bin }) {
  const home = folderOf();
  const env = { PATH: process.env.PATH, HOME: home, LC_ALL: 'C.UTF-8', FLAVOUR: 'green', PYTHONDONTWRITEBYTECODE: '1' };
  const options = { cwd: home, env: { ...env, ANSIBLE_INVENTORY_ENABLED: 'ini' }, input: JSON.stringify(runs) };
  return JSON.parse(must(join(bin, 'python3'), [join(ROOT, 'test/ansible/reads.py')], options));
}

test.each([CORES[1], CORES.at(-1)])(
  'on ansible-core $release, a file is reached by each playbook that reads it',
  async (core) => {
    const first = Number(PLAYGRAPH_FUZZ_SEED) + (core === CORES[1] ? 1000 : 0);
    const seeds = Array.from({ length: 8 * Number(PLAYGRAPH_FUZZ_SCALE) }, (_, index) => first + index);
    const projects = seeds
      .map(readingProject)
      .map((project) => ({ ...project, folder: folderOf({ ...project.files, 'plays/roles': { link: '../roles' } }) }));
    const results = runAll(
      projects.flatMap(({ folder, playbooks }) => playbooks.map((playbook) => [folder, playbook])),
      core,
    );
    const faults = [];
    const counts = { pairs: 0, read: 0, certain: 0, listed: 0 };
    for (const [index, { folder, files, playbooks }] of projects.entries()) {
      const scanned = await scanFolder(folder, { inventories: ['inventory/hosts'], ansibleCore: core.release });
      const runs = new Map(playbooks.map((playbook) => [playbook, results.shift()]));
      for (const [playbook, { status, output }] of runs)
        if (status !== 0) faults.push(`${seeds[index]}: ${playbook} failed: ${output.slice(-500)}`);
      for (const file of Object.keys(files)) {
        const reaching = scanned.playbooksReaching(file);
        for (const [playbook, { opened }] of runs) {
          const found = reaching.find((each) => each.file === playbook);
          const [isRead, isCertain] = [opened.includes(file), found?.possible === false && !found.conditional];
          if (isRead && !found) faults.push(`${seeds[index]}: ${playbook} reads ${file}, and is not listed`);
          if (isCertain && !isRead) faults.push(`${seeds[index]}: ${playbook} does not read ${file}, and is certain`);
          counts.pairs++;
          for (const [key, holds] of Object.entries({ read: isRead, certain: isCertain, listed: found }))
            if (holds) counts[key]++;
        }
      }
    }
    console.log(core.release, JSON.stringify(counts));
    expect(faults).toEqual([]);
    // To list every playbook as possible would be no fault, and of no use.
    expect(counts.certain / counts.read).toBeGreaterThan(0.5);
    expect(counts.listed / counts.read).toBeLessThan(2.5);
  },
);
