import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CORES } from '../support/ansible.js';
import { folderOf, must, scanFolder } from '../support/index.js';
import { taggedProject } from '../support/tagged-projects.js';

// PLAYGRAPH_TEST_SEEDS=100-199 tries others.
const [first, last] = (process.env.PLAYGRAPH_TEST_SEEDS ?? '1-4').split('-').map(Number);
const cases = Array.from({ length: last - first + 1 }, (_, index) => first + index).map((seed) => {
  const core = CORES[seed % CORES.length];
  return [seed, core.release, core];
});

const NAME = /\b[th]\d+\b/;

function ansible(folder, { bin }, { tags, skipTags }, ...more) {
  const flags = [...tags.map((tag) => `--tags=${tag}`), ...skipTags.map((tag) => `--skip-tags=${tag}`)];
  return must(join(bin, 'ansible-playbook'), ['-i', 'localhost,', '-c', 'local', 'site.yml', ...flags, ...more], {
    cwd: folder,
  });
}

async function selected(folder, ansibleCore, request) {
  const { coverage, graph } = await scanFolder(folder, { from: 'site.yml', ansibleCore, ...request, onWarning() {} });
  expect(graph.filterNodes((_, { type }) => type === 'task').sort()).toEqual(coverage.tasks.map(({ id }) => id).sort());
  expect(coverage.tasks.filter(({ possible }) => possible)).toEqual([]);
  return coverage.tasks.flatMap(({ name }) => NAME.exec(name ?? '') ?? []).sort();
}

const namesIn = (output, line) =>
  [...new Set(output.split('\n').flatMap((text) => (line.test(text) && NAME.exec(text)) || []))].sort();

test.each(cases)('project %i on %s: the tasks are those of --list-tasks', async (seed, release, core) => {
  const { files, requests } = taggedProject(seed, { isStatic: true });
  const folder = folderOf(files);
  for (const request of requests) {
    const listed = namesIn(ansible(folder, core, request, '--list-tasks'), /^ {6}.*TAGS:/);
    expect({ request, tasks: await selected(folder, release, request) }).toEqual({ request, tasks: listed });
  }
});

test.each(cases)('project %i on %s: the tasks and handlers are those of a run', async (seed, release, core) => {
  const { files, requests } = taggedProject(seed, { isStatic: false });
  const folder = folderOf(files);
  for (const request of requests) {
    const ran = namesIn(ansible(folder, core, request), /^(TASK|RUNNING HANDLER) \[/);
    expect({ request, tasks: await selected(folder, release, request) }).toEqual({ request, tasks: ran });
  }
});
