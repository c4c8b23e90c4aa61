// Runs the property tests with new seeds until the time is up: npm run fuzz -- [MINUTES]
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';

const SCALE = 5;
/** A round takes about two minutes, so one that takes this long hangs. */
const HANG = 600_000;

const minutes = Number(process.argv[2] ?? 10);
if (!(minutes > 0)) throw new Error('Give the number of minutes to run.');
let rounds = 0;
for (; performance.now() < minutes * 60_000; rounds++) {
  const env = { PLAYGRAPH_FUZZ_SEED: randomInt(2 ** 31), PLAYGRAPH_FUZZ_SCALE: SCALE };
  const args = ['vitest', 'run', '--project', 'properties', '--reporter', 'dot'];
  console.log([...Object.entries(env).map((each) => each.join('=')), 'npx', ...args].join(' '));
  const { status, stdout, stderr } = spawnSync('npx', args, {
    env: { ...process.env, ...env },
    timeout: HANG,
    maxBuffer: Infinity,
  });
  if (status === 0) continue;
  console.error(`${stdout}${stderr}${status === null ? 'It hung.' : 'It failed.'} The last command repeats it.`);
  process.exit(1);
}
console.log(`${rounds} rounds in ${(performance.now() / 60_000).toFixed(1)} minutes found nothing.`);
