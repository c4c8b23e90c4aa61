// Runs the property tests, and generated projects against real Ansible, with new seeds until the time is up: npm run fuzz -- [MINUTES]
import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { onExit } from 'signal-exit';

/** Some tests also hold a share of their cases to a bound, which a smaller sample can miss by chance. */
const { PLAYGRAPH_FUZZ_SCALE = 5 } = process.env;
/** A run takes a few minutes at most, so one that takes this long hangs. */
const HANG_MS = 600_000 * PLAYGRAPH_FUZZ_SCALE;

const minutes = Number(process.argv[2] ?? 10);
if (!(minutes > 0)) throw new Error('Give the number of minutes to run.');
const timeLeft = () => minutes * 60_000 - performance.now();
const cores = process.env.PLAYGRAPH_TEST_CORES ?? join(homedir(), '.cache/playgraph-cores');
const hasAnsible = ['/usr', ...['2.16', '2.18', 'newest'].map((name) => join(cores, name))].every((folder) =>
  existsSync(join(folder, 'bin/ansible-playbook')),
);
const suites = [['--project', 'properties'], ...(hasAnsible ? [['--project', 'ansible', 'generated']] : [])];

let finished = 0;
for (let turn = 0; timeLeft() > 0; turn++) {
  const env = { PLAYGRAPH_FUZZ_SEED: randomInt(2 ** 31), PLAYGRAPH_FUZZ_SCALE };
  // A run ends at its first failure, which would be lost if the time were up before the other tests are done.
  const args = ['vitest', 'run', ...suites[turn % suites.length], '--reporter', 'dot', '--bail', '1'];
  console.log([...Object.entries(env).map((each) => each.join('=')), 'npx', ...args].join(' '));
  const isLast = timeLeft() < HANG_MS;
  const { status, isStopped, output } = await run(env, args, Math.min(timeLeft(), HANG_MS));
  if (isStopped && isLast) {
    console.log('The time was up before that run had ended.');
    break;
  }
  if (status !== 0) {
    console.error(`${output}${isStopped ? 'It hung.' : 'It failed.'} The last command repeats it.`);
    process.exit(1);
  }
  finished++;
}
console.log(`Nothing was found in ${(performance.now() / 60_000).toFixed(1)} minutes. Finished runs: ${finished}.`);
if (!hasAnsible)
  console.log('The generated projects were left out: they need the releases of Ansible that .ci/run installs.');

/** A run that is stopped can't clean up, so it gets a process group and a temporary folder of its own. */
async function run(env, args, milliseconds) {
  const TMPDIR = mkdtempSync(join(tmpdir(), 'fuzz-'));
  const child = spawn('npx', args, { env: { ...process.env, ...env, TMPDIR }, detached: true });
  let [output, isStopped] = ['', false];
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const stop = () => {
    isStopped = true;
    process.kill(-child.pid, 'SIGKILL');
  };
  const remove = () => rmSync(TMPDIR, { recursive: true, force: true, maxRetries: 5 });
  const timer = setTimeout(stop, milliseconds);
  const forget = onExit(() => {
    stop();
    remove();
  });
  const [status] = await once(child, 'close');
  clearTimeout(timer);
  forget();
  remove();
  return { status, isStopped, output };
}
