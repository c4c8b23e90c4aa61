import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { afterFile } from './after-file.js';
import { serveController } from './controller.js';
import { BIN, collection, folderOf, play, readJson } from './index.js';
import { commitAll } from './sources.js';

export async function serve(data, options) {
  const server = await serveController(data, options);
  afterFile(() => void server.close());
  return server;
}

/** Runs a program while this process goes on serving. */
export function spawned(command, args, options = {}) {
  return new Promise((done) =>
    execFile(
      command,
      args,
      { maxBuffer: 2 ** 28, ...options, env: { ...process.env, ...options.env } },
      (error, stdout, stderr) => done({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

export const call = (args, env, cwd) => spawned(process.execPath, [BIN, ...args], { env, cwd });

export async function scanController(env, args = [], output = folderOf()) {
  const result = await call(['controller', output, ...args], env);
  const summary = result.status < 2 ? readJson(join(output, 'summary.json')) : undefined;
  return {
    ...result,
    output,
    summary,
    rows: Object.fromEntries(summary?.templates.map((row) => [row.name, row]) ?? []),
  };
}

export const IMAGE = 'registry.example.com/ee/cloud:2.1';

/** An image's collections: `vm` has a query, and `disk` and `net` have none. */
export const imageFolder = () =>
  folderOf(collection('acme.cloud', { modules: ['vm', 'disk', 'net'], queries: ['acme.cloud.vm'], at: '.' }));

export const PROJECT_FILES = {
  'site.yml': play('acme.cloud.vm:'),
  'both.yml': play('{acme.cloud.vm: {}, tags: vm}', '{acme.cloud.disk: {}, tags: disk}'),
  'hosts.yml': play('ping:'),
  'choose.yml': play('include_tasks: "tasks/{{ kind }}.yml"'),
  'tasks/vm.yml': '- acme.cloud.vm:',
  'tasks/disk.yml': '- acme.cloud.disk:',
  'tasks/net.yml': '- acme.cloud.net:\n- acme.cloud.net:',
};

export function repositoryOf(files = PROJECT_FILES) {
  const folder = folderOf(files);
  return { folder, url: `file://${folder}`, commit: commitAll(folder) };
}

/** A controller with one project, whose templates are numbered from 10 and run `site.yml` unless they say otherwise. */
export function controllerWith(templates, rest = {}, { url } = repositoryOf()) {
  return {
    execution_environments: [{ id: 1, name: 'Cloud EE', image: IMAGE }],
    projects: [{ id: 1, name: 'Cloud', scm_url: url, default_environment: 1 }],
    job_templates: templates.map((each, index) => ({ id: 10 + index, project: 1, playbook: 'site.yml', ...each })),
    ...rest,
  };
}
