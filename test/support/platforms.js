// Real modules against a small server of ours, in a network namespace that has only loopback. Each folder of
// test/ansible/platforms has a server, a project, and the Python packages that its modules need.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CORES, INSTALLED, PACKAGE, runJob } from './ansible.js';
import { copyOf, folderOf, must, playgraph, readJson, ROOT } from './index.js';

const PLATFORMS = join(ROOT, 'test/ansible/platforms');

/** The platform's host names lead to loopback there, and a certificate for them is trusted. */
async function startPlatform(name) {
  const server = join(PLATFORMS, name, 'server.js');
  const { hosts } = await import(server);
  const folder = folderOf({ hosts: `127.0.0.1 localhost ${hosts.join(' ')}\n`, 'requests.log': '' });
  const [cert, names] = [join(folder, 'cert.pem'), hosts.map((host) => `DNS:${host}`).join()];
  const request = `req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=${names}`.split(' ');
  must('openssl', [...request, '-keyout', join(folder, 'key.pem'), '-out', cert]);
  const script = 'PATH=$PATH:/usr/sbin ip link set lo up && mount --bind "$3/hosts" /etc/hosts && exec "$0" "$@"';
  const child = spawn(
    'unshare',
    [
      '--map-root-user',
      '--net',
      '--mount',
      'sh',
      '-c',
      script,
      process.execPath,
      join(PLATFORMS, 'serve.js'),
      server,
      folder,
    ],
    { stdio: ['ignore', 'pipe', 'inherit'] },
  );
  const [first] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  if (!Buffer.isBuffer(first)) throw new Error(`The server of ${name} did not start.`);
  const variables = [
    `HOME=${folder}`,
    `PATH=${CORES.find(({ release }) => release === '2.18').bin}:/usr/bin:/bin`,
    'LANG=C.UTF-8',
    `SSL_CERT_FILE=${cert}`,
    `REQUESTS_CA_BUNDLE=${cert}`,
    `ANSIBLE_COLLECTIONS_PATH=${PACKAGE.collections}`,
    'ANSIBLE_PIPELINING=true',
  ];
  return {
    through: [
      'nsenter',
      `--target=${child.pid}`,
      '--user',
      '--preserve-credentials',
      '--net',
      '--mount',
      'env',
      '-i',
      ...variables,
    ],
    held: () => readJson(join(folder, 'held.json')),
    requests: () => readFileSync(join(folder, 'requests.log'), 'utf8').split('\n'),
    stop: () => child.kill(),
  };
}

const OPTIONS = ['--isolated', '--collections-path', PACKAGE.collections, '--ansible-core', '2.18'];

export const counted = (nodes) => nodes.map(({ name, facts }) => `${facts.device_type} ${name}`).sort();
export const expected = (resources) => resources.map(({ name, type }) => `${type} ${name}`).sort();

/**
 * Covers a platform's project, runs its four playbooks on ansible-core 2.18, and holds their nodes to the server's own
 * list of `{name, type}`. What it returns is filled in before the first test, for the platform's further tests.
 */
export function provePlatform(name) {
  const run = {
    jobs: {},
    replay: (...events) =>
      JSON.parse(playgraph(['replay', ...events, '--project', run.project, '-f', 'json', ...OPTIONS]).stdout),
  };
  let platform;

  beforeAll(async () => {
    run.project = copyOf(join(PLATFORMS, name, 'project'));
    must(process.execPath, [join(ROOT, 'bin/playgraph.js'), 'cover', run.project, ...OPTIONS]);
    platform = await startPlatform(name);
    const core = { ...CORES.find(({ release }) => release === '2.18'), through: platform.through };
    const python = join(INSTALLED, 'platforms', name, 'bin/python3');
    try {
      for (const job of ['make', 'list', 'change', 'delete']) {
        run.held = platform.held();
        run.jobs[job] = runJob(run.project, { ...core, python }, `${job}.yml`);
      }
    } catch (cause) {
      throw new Error(`The last requests were:\n${platform.requests().slice(-15).join('\n')}`, { cause });
    }
    run.left = platform.held();
    // AWX counts from events alone, so those of all four runs under one ident are one job.
    const lines = Object.values(run.jobs).flatMap(({ events }) => events.map((event) => JSON.stringify(event)));
    run.asOneJob = process.env.PLAYGRAPH_TEST_EVENTS ?? join(folderOf(), 'events.jsonl');
    writeFileSync(run.asOneJob, lines.join('\n'));
  }, 1_200_000);
  afterAll(() => platform?.stop());

  test('the server knew every request, and some tasks failed', () => {
    expect(platform.requests().filter((line) => line.startsWith('501'))).toEqual([]);
    expect(Object.values(run.jobs).flatMap(({ events }) => events.map(({ event }) => event))).toContain(
      'runner_on_failed',
    );
    expect(run.held.length).toBeGreaterThan(1);
  });

  test('one job counts exactly what the server held before the deletions', () => {
    const { jobLost, nodes, losses } = run.replay(run.asOneJob);
    expect({ jobLost, losses: losses.filter(({ consequence }) => consequence !== null) }).toEqual({
      jobLost: false,
      losses: [],
    });
    expect(counted(nodes)).toEqual(expected(run.held));
  });

  test('four jobs count each resource once between them', () => {
    const { jobLost, jobs, distinct } = run.replay(...Object.values(run.jobs).map(({ artifacts }) => artifacts));
    expect({ jobLost, jobs: jobs.length, total: distinct.total }).toEqual({
      jobLost: false,
      jobs: 4,
      total: run.held.length,
    });
  });

  return run;
}
