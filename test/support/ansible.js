import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { copyOf, folderOf, must, readJson, ROOT } from './index.js';

/** Debian's Python, which has Debian's Ansible. */
export const PYTHON = process.env.PLAYGRAPH_TEST_PYTHON ?? '/usr/bin/python3';
export const PACKAGED = '/usr/lib/python3/dist-packages/ansible_collections';

export const python = (code, input) => JSON.parse(must(PYTHON, ['-c', code], { input: JSON.stringify(input ?? null) }));
export const oracle = (script, args = [], input = null) =>
  JSON.parse(must(PYTHON, [join(ROOT, 'test/ansible', script), ...args], { input: JSON.stringify(input) }));
export const RELEASE = python('import json, ansible.release as r; print(json.dumps(r.__version__))').match(
  /^2\.\d+/,
)[0];

/** Runs a project's site.yml with ansible-runner, as AWX does. */
export function runJob(project) {
  const data = folderOf({
    'inventory/hosts': `localhost ansible_connection=local ansible_python_interpreter=${PYTHON}`,
  });
  const args = ['run', data, '--project-dir', copyOf(project), '-p', 'site.yml', '-i', 'job', '-j'];
  const output = must('ansible-runner', args);
  const artifacts = join(data, 'artifacts/job');
  const events = readdirSync(join(artifacts, 'job_events'))
    .map((name) => readJson(join(artifacts, 'job_events', name)))
    .sort((a, b) => a.counter - b.counter);
  return { artifacts, output, events, results: events.map((event) => event.event_data).filter((each) => each?.res) };
}
