import { expect, test } from 'vitest';
import { CORES } from '../support/ansible.js';
import { folderOf, must } from '../support/index.js';
import { PICKING } from '../support/picked-files.js';
import { record } from './generated/record.js';

const pickedBy = ({ events }) => [
  ...new Set(events.flatMap(({ task, status }) => (status === 'ok' && /pick_(\w+)/.exec(task)?.[1]) || [])),
];

test.each(CORES)('ansible-core $release picks the files that the unit tests expect of a scan', (core) => {
  // The recorder reads Ansible's settings once, so it gives a project's ansible.cfg no say.
  const cases = PICKING.filter(({ files }) => !files['ansible.cfg']);
  const runs = record(
    cases.map(({ files }) => ({ files, inventory: 'inv', extraVars: [] })),
    core,
  );
  expect(runs.map((run, index) => [cases[index].title, run.status, pickedBy(run).sort()])).toEqual(
    cases.map(({ title, pickedOn }) => [title, 0, pickedOn(core.release)]),
  );
});

test.each(CORES)('so does $release with settings of the project', ({ bin, release }) => {
  for (const { files, pickedOn } of PICKING.filter((each) => each.files['ansible.cfg'])) {
    const output = must(`${bin}/ansible-playbook`, ['-i', 'inv', 'site.yml'], { cwd: folderOf(files) });
    expect(output.match(/(?<=picked_)\w+/g)).toEqual(pickedOn(release));
  }
});
