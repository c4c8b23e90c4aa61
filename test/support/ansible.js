import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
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

export const INSTALLED = process.env.PLAYGRAPH_TEST_CORES ?? join(homedir(), '.cache/playgraph-cores');

/** The current `ansible` package, with the SDKs and emulators that its cloud modules are run against. */
export const PACKAGE = {
  bin: join(INSTALLED, 'package/bin'),
  collections: join(INSTALLED, 'package/lib/python3.13/site-packages/ansible_collections'),
};

/** The programs of a Kubernetes API server. */
export const KUBERNETES = join(INSTALLED, 'kubernetes/bin');

/** The Python that has metrics-utility, which builds the platform's usage report. */
export const METRICS = join(INSTALLED, 'metrics/bin/python3');

/** The programs of a current ansible-lint, which has rules for query files. */
export const LINT = join(INSTALLED, 'lint/bin');

/** Debian's release, and each virtual environment that `.ci/run` makes. The last is the newest. */
export const CORES = ['/usr/bin', ...['2.16', '2.18', 'newest'].map((name) => join(INSTALLED, name, 'bin'))].map(
  (bin) => {
    const ask = (code, input = null, options = {}) =>
      JSON.parse(must(join(bin, 'python3'), ['-c', code], { input: JSON.stringify(input), ...options }));
    const [version, folder] = ask(
      'import json, ansible.release as r, ansible; print(json.dumps([r.__version__, ansible.__path__[0]]))',
    );
    return { bin, ask, folder, release: /^2\.\d+/.exec(version)[0] };
  },
);

/** Runs a project's site.yml with ansible-runner, as AWX does. `through` is a command that starts it. */
export function runJob(project, { bin, python = `${bin}/python3`, through = [] } = CORES[0], playbook = 'site.yml') {
  const data = folderOf({
    'inventory/hosts': `localhost ansible_connection=local ansible_python_interpreter=${python}`,
  });
  const args = ['run', data, '--project-dir', copyOf(project), '-p', playbook, '-i', 'job', '-j'];
  const [command, ...rest] = [...through, join(bin, 'ansible-runner'), ...args];
  const output = must(command, rest, { timeout: 600_000, env: { PATH: `${bin}:${process.env.PATH}` } });
  const artifacts = join(data, 'artifacts/job');
  const events = readdirSync(join(artifacts, 'job_events'))
    .map((name) => readJson(join(artifacts, 'job_events', name)))
    .sort((a, b) => a.counter - b.counter);
  return { artifacts, output, events, results: events.map((event) => event.event_data).filter((each) => each?.res) };
}
