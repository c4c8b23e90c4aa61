// Counts the nodes of 10,000 jobs with a million events on loopback, and then does so again into the same output.
// The server works on each job's events only when asked, but it shares the machine, so the command's own CPU time is given too.
import { deepStrictEqual } from 'node:assert';
import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { daysAgo, serveController } from '../support/controller.js';
import { BIN, shown } from './measure.js';

const [JOBS, EVENTS, TEMPLATES, PROJECTS, SERVERS, VOLUMES] = [10_000, 100, 50, 10, 20_000, 5000];
const COLLECTIONS = fileURLToPath(new URL('../../examples/platform/collections', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'playgraph-bench-'));
const range = (length) => Array.from({ length }, (_, index) => index + 1);

function project(id) {
  const cwd = join(folder, `project-${id}`);
  mkdirSync(cwd);
  writeFileSync(
    join(cwd, 'site.yml'),
    `- hosts: p${id}\n  tasks: [{acme.cloud.server: {}}, {acme.cloud.volume: {}}]\n`,
  );
  const commit = 'git init -q && git add . && git -c user.name=Test -c user.email=test@example.com commit -q -m Test';
  const revision = execFileSync('sh', ['-c', `${commit} && git rev-parse HEAD`], { cwd, encoding: 'utf8' }).trim();
  return { id, name: `P${id}`, scm_url: `file://${cwd}`, scm_revision: revision, default_environment: 1 };
}

// Every event but the first and the last holds a result that can count, so the server's filters save nothing here.
const kindAt = (index) => (index % 5 === 0 ? ['volume', VOLUMES] : ['server', SERVERS]);
const idAt = (job, index) => `${kindAt(index)[0]}-${(job * 101 + index) % kindAt(index)[1]}`;

function eventAt(job, index) {
  if (index === 0) return { event: 'playbook_on_start', event_data: {} };
  if (index === EVENTS - 1) return { event: 'playbook_on_stats', event_data: { ok: { localhost: EVENTS - 2 } } };
  const [kind] = kindAt(index);
  const res = { changed: index % 2 === 0, [kind]: { id: idAt(job, index), name: `name-${index}`, seen: job } };
  return { event: 'runner_on_ok', event_data: { task: 'Make', resolved_action: `acme.cloud.${kind}`, res } };
}

const byJob = (make) => new Proxy({}, { get: (_, job) => make(Number(job)) });
const serversOf = (job) => range(EVENTS - 2).flatMap((index) => (index % 5 === 0 ? [] : idAt(job, index)));

async function timed(server, output) {
  const [start, earlier] = [performance.now(), server.requests.count];
  const command = [process.execPath, BIN, 'controller', output, '--count', '--image', `ee=${COLLECTIONS}`];
  const { stderr } = await promisify(execFile)('/usr/bin/time', ['-f', '%M %U %S', ...command], {
    env: { ...process.env, ...server.env },
  });
  const seconds = (performance.now() - start) / 1000;
  const [kilobytes, user, system] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
  const { nodes } = JSON.parse(readFileSync(join(output, 'summary.json'), 'utf8'));
  deepStrictEqual(
    [nodes.now, nodes.afterCover, nodes.jobs.filter(({ check }) => check === 'agrees').length],
    [SERVERS, SERVERS + VOLUMES, JOBS],
  );
  const figures = shown({ seconds, megabytes: kilobytes / 1024 });
  console.log(`${figures}, ${(user + system).toFixed(1)} s of CPU, ${server.requests.count - earlier} requests`);
  return { seconds, cpu: user + system };
}

try {
  const projects = range(PROJECTS).map(project);
  const server = await serveController({
    execution_environments: [{ id: 1, image: 'ee' }],
    projects,
    job_templates: range(TEMPLATES).map((id) => ({
      id,
      name: `T${id}`,
      project: (id % PROJECTS) + 1,
      playbook: 'site.yml',
    })),
    jobs: range(JOBS).map((id) => {
      const template = (id % TEMPLATES) + 1;
      const { id: project, scm_revision } = projects[template % PROJECTS];
      const finished = daysAgo((28 * (JOBS - id)) / JOBS + 0.1);
      return { id, job_template: template, project, scm_revision, execution_environment: 1, finished };
    }),
    events: byJob((job) => ({ length: EVENTS, at: (index) => eventAt(job, index) })),
    stored: byJob((job) => ({ names: serversOf(job) })),
  });
  const output = join(folder, 'out');
  const [first, second] = [await timed(server, output), await timed(server, output)];
  server.close();
  const share = (key) => `${((100 * second[key]) / first[key]).toFixed(1)}%`;
  console.log(`The second run took ${share('seconds')} of the first one's time, and ${share('cpu')} of its CPU.`);
} finally {
  rmSync(folder, { recursive: true });
}
