// Runs the property tests, and generated projects against real Ansible, with new seeds until the time is up: npm run fuzz -- [MINUTES]
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const SCALE = 5;
/** A round takes a few minutes, so one that takes this long hangs. */
const HANG = 1_200_000;

const minutes = Number(process.argv[2] ?? 10);
if (!(minutes > 0)) throw new Error('Give the number of minutes to run.');
const cores = process.env.PLAYGRAPH_TEST_CORES ?? join(homedir(), '.cache/playgraph-cores');
const hasAnsible = ['/usr', ...['2.16', '2.18', 'newest'].map((name) => join(cores, name))].every((folder) =>
  existsSync(join(folder, 'bin/ansible-playbook')),
);
const suites = [['--project', 'properties'], ...(hasAnsible ? [['--project', 'ansible', 'generated']] : [])];
let rounds = 0;
for (; performance.now() < minutes * 60_000; rounds++) {
  const env = { PLAYGRAPH_FUZZ_SEED: randomInt(2 ** 31), PLAYGRAPH_FUZZ_SCALE: SCALE };
  for (const suite of suites) run(env, ['vitest', 'run', ...suite, '--reporter', 'dot']);
}
console.log(`${rounds} rounds in ${(performance.now() / 60_000).toFixed(1)} minutes found nothing.`);
if (!hasAnsible)
  console.log('The generated projects were left out: they need the releases of Ansible that .ci/run installs.');

function run(env, args) {
  console.log([...Object.entries(env).map((each) => each.join('=')), 'npx', ...args].join(' '));
  const { status, stdout, stderr } = spawnSync('npx', args, {
    env: { ...process.env, ...env },
    timeout: HANG,
    maxBuffer: Infinity,
  });
  if (status === 0) return;
  console.error(`${stdout}${stderr}${status === null ? 'It hung.' : 'It failed.'} The last command repeats it.`);
  process.exit(1);
}
