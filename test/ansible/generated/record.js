// Runs generated projects with real Ansible. A recording is kept, so that a change of ours is judged without a new run.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const HERE = dirname(fileURLToPath(import.meta.url));
const RECORDER = readFileSync(join(HERE, 'callback/record.py'), 'utf8');

export function writeProject(folder, { files }) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** For each project, Ansible's exit status, its events and what it printed. `kept` is a folder for recordings. */
export function record(projects, { bin, release }, kept) {
  const scratch = mkdtempSync(join(tmpdir(), 'playgraph-generated-'));
  const pathOf = (project) => {
    const digest = createHash('sha256').update(JSON.stringify([project, RECORDER]));
    return join(kept ?? scratch, `${release}-${digest.digest('hex').slice(0, 20)}.json`);
  };
  try {
    const missing = projects.filter((project) => !existsSync(pathOf(project)));
    mkdirSync(kept ?? scratch, { recursive: true });
    run(missing, bin, scratch).forEach((each, index) => writeFileSync(pathOf(missing[index]), JSON.stringify(each)));
    return projects.map((project) => JSON.parse(readFileSync(pathOf(project), 'utf8')));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function run(projects, bin, scratch) {
  if (projects.length === 0) return [];
  const jobs = projects.map((project, index) => {
    const folder = join(scratch, String(index));
    writeProject(folder, project);
    return { folder, args: ['-i', project.inventory, ...project.extraVars.flatMap((pair) => ['-e', pair])] };
  });
  const env = {
    PATH: process.env.PATH,
    HOME: scratch,
    LC_ALL: 'C.UTF-8',
    PYTHONDONTWRITEBYTECODE: '1',
    PYTHONWARNINGS: 'ignore',
    ANSIBLE_CALLBACK_PLUGINS: join(HERE, 'callback'),
    ANSIBLE_STDOUT_CALLBACK: 'record',
    // The settings are read once, before any project's ansible.cfg could be.
    ANSIBLE_ROLES_PATH: join(scratch, 'current/roles'),
    ANSIBLE_ERROR_ON_MISSING_HANDLER: 'false',
    ANSIBLE_COLLECTIONS_SCAN_SYS_PATH: 'false',
    ANSIBLE_INVENTORY_ENABLED: 'yaml,ini',
    ANSIBLE_DEPRECATION_WARNINGS: 'false',
    ANSIBLE_INTERNAL_POLL_INTERVAL: '0.005',
  };
  const statuses = JSON.parse(
    execFileSync(join(bin, 'python3'), [join(HERE, 'run.py')], { input: JSON.stringify(jobs), env, cwd: scratch }),
  );
  return jobs.map(({ folder }, index) => {
    const read = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : '');
    const lines = read('events.jsonl').split('\n').filter(Boolean);
    return { status: statuses[index], events: lines.map((line) => JSON.parse(line)), output: read('output.txt') };
  });
}
