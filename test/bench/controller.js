// Reads a large controller and a long job from loopback with faults injected, and checks that all came once.
import { deepStrictEqual } from 'node:assert';
import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { daysAgo, eventsOf, faults, serveController } from '../support/controller.js';
import { BIN, shown } from './measure.js';

const EXAMPLE = fileURLToPath(new URL('../../examples/platform', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'playgraph-bench-'));
const range = (length) => Array.from({ length }, (_, index) => index + 1);

/** GNU time gives the peak of the largest process. */
async function timed(data, args) {
  const intercept = faults(7);
  const server = await serveController(data, { intercept });
  const start = performance.now();
  const command = ['-f', '%M', process.execPath, BIN, ...args];
  const { stdout, stderr } = await promisify(execFile)('/usr/bin/time', command, {
    env: { ...process.env, ...server.env },
    maxBuffer: 2 ** 28,
  });
  server.close();
  const figures = shown({
    seconds: (performance.now() - start) / 1000,
    megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024,
  });
  return { stdout, figures: `${figures}, ${intercept.made} of ${server.requests.count} requests spoilt` };
}

function project(id) {
  const cwd = join(folder, `project-${id}`);
  mkdirSync(cwd, { recursive: true });
  writeFileSync(
    join(cwd, 'site.yml'),
    `- hosts: all\n  name: P${id}\n  tasks: [{acme.cloud.server: {}}, {acme.cloud.volume: {}}]\n`,
  );
  execFileSync(
    'sh',
    [
      '-c',
      'git init -q && git add . && git -c user.name=Test -c user.email=test@example.com commit -q --allow-empty -m Test',
    ],
    { cwd },
  );
  return { id, name: `P${id}`, scm_url: `file://${cwd}`, default_environment: 1 };
}

try {
  for (const size of [200, 2000]) {
    const data = {
      execution_environments: [{ id: 1, image: 'ee' }],
      projects: range(size / 20).map(project),
      job_templates: range(size).map((id) => ({
        id,
        name: `T${id}`,
        project: (id % (size / 20)) + 1,
        playbook: 'site.yml',
        survey_enabled: id % 4 === 0,
      })),
      jobs: range(size * 10).map((id) => ({
        id,
        job_template: (id % size) + 1,
        finished: daysAgo(id > size * 3 ? 10 : 40),
      })),
    };
    const output = join(folder, `out-${size}`);
    const { figures } = await timed(data, ['controller', output, '--image', `ee=${join(EXAMPLE, 'collections')}`]);
    const { templates, projects } = JSON.parse(readFileSync(join(output, 'summary.json'), 'utf8'));
    deepStrictEqual(
      templates.map(({ id }) => id).sort((a, b) => a - b),
      range(size),
    );
    deepStrictEqual(
      [new Set(templates.map(({ verdict, jobs }) => `${verdict} ${jobs}`)), projects.length],
      [new Set(['partly 7']), size / 20],
    );
    console.log(`${size} templates over ${size / 20} projects: ${figures}`);
  }
  for (const length of [20_000, 200_000, 400_000]) {
    const results = {
      length,
      at: (index) => ({ changed: true, server: { id: `server-${index % 1000}`, seen: index } }),
    };
    const data = { jobs: [{ id: 1 }], events: { 1: eventsOf('acme.cloud.server', results) } };
    const { stdout, figures } = await timed(data, [
      'replay',
      '--job',
      '1',
      '--project',
      EXAMPLE,
      '--isolated',
      '-f',
      'json',
    ]);
    const { nodes, diagnostics } = JSON.parse(stdout);
    deepStrictEqual(
      [nodes.length, new Set(nodes.map(({ count }) => count)), diagnostics],
      [1000, new Set([length / 1000]), []],
    );
    console.log(`${length} events: ${figures}`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
