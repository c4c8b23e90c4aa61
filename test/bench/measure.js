import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../bin/playgraph.js', import.meta.url));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function once([command, ...args], cwd, found) {
  const path = join(tmpdir(), `playgraph-bench-${randomUUID()}`);
  const output = openSync(path, 'wx');
  rmSync(path);
  const start = performance.now();
  const { status, stderr, error } = spawnSync('/usr/bin/time', ['-f', '%M', command, ...args], {
    cwd,
    // Node reads these certificates at every start, which would flatter each ratio.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    stdio: ['ignore', output, 'pipe'],
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (error || (status !== 0 && status !== found) || /^ +at /m.test(stderr))
    throw new Error(`${command} failed under GNU time: ${error?.message ?? stderr.slice(-500)}`);
  return {
    seconds,
    megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024,
  };
}

/**
 * Whole-process medians. The commands take turns, so that a slow spell of the machine hits them alike. `found` has, for
 * each command, the exit code that says only that something was found.
 */
export function measure(commands, { runs = 5, cwd, found = [] } = {}) {
  const rounds = Array.from({ length: runs }, () =>
    commands.map((command, index) => once(command, cwd, found[index] ?? 1)),
  );
  return commands.map((_, index) => ({
    seconds: median(rounds.map((round) => round[index].seconds)),
    megabytes: median(rounds.map((round) => round[index].megabytes)),
  }));
}

export const shown = ({ seconds, megabytes }) =>
  `${seconds.toFixed(seconds < 0.2 ? 3 : 2)} s, ${Math.round(megabytes)} MB`;
