import { fork } from 'node:child_process';
import { packagePath } from '../../base/package.js';
import type { Warn } from '../../base/progress.js';
import { Scratch } from '../../base/scratch-folders.js';
import type { SourceOutcome } from '../../coverage/fleet.js';
import type { ListedSource } from '../../source/source-list.js';
import type { ResultOptions } from '../batch.js';

const WORKER = packagePath('dist/api/batch/worker.js');
const LONGEST_TIMER = 2 ** 31 - 1;

/** Scans a source in a process of its own, so that it can be stopped at any point and takes its memory with it. */
export async function runSource(job: WorkerJob, seconds: number, warn: Warn): Promise<SourceOutcome> {
  const scratch = new Scratch();
  try {
    const temporary = await scratch.folder();
    return await scratch.waitFor((signal) => runWorker(job, seconds, temporary, warn, signal));
  } finally {
    scratch.remove();
  }
}

function runWorker(
  job: WorkerJob,
  seconds: number,
  temporary: string,
  warn: Warn,
  stop: AbortSignal,
): Promise<SourceOutcome> {
  const isGroup = process.platform !== 'win32';
  const child = fork(WORKER, {
    detached: isGroup,
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    env: { ...process.env, TMPDIR: temporary, TEMP: temporary },
  });
  const kill = (): void => {
    try {
      // The whole group goes, so that no git is left running.
      if (child.pid !== undefined) process.kill(isGroup ? -child.pid : child.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  };
  stop.addEventListener('abort', kill);
  return new Promise<SourceOutcome>((done) => {
    let outcome: SourceOutcome | undefined;
    let said = '';
    const timer = setTimeout(
      () => {
        outcome ??= { status: 'failed', cause: `It took more than ${seconds} s. Raise --timeout.` };
        kill();
      },
      Math.min(seconds * 1000, LONGEST_TIMER),
    );
    const end = (how: string): void => {
      clearTimeout(timer);

      const cause = /out of memory/.test(said) ? 'It ran out of memory.' : `Its process ended early (${how}).`;
      done(outcome ?? { status: 'failed', cause });
    };
    child.stderr?.on('data', (chunk: Buffer) => (said = (said + chunk.toString()).slice(-10_000)));
    child.on('message', (answer: SourceOutcome | string) =>
      typeof answer === 'string' ? warn(answer) : (outcome ??= answer),
    );
    child.on('error', (error) => end(error.message));
    child.once('close', (code, signal) => end(signal ?? `exit ${code}`));
    child.send(job);
  });
}

/** What a source's process is sent. */
export interface WorkerJob {
  readonly entry: ListedSource;
  readonly options: ResultOptions;
  readonly folder: string;
}
