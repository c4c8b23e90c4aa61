import { fork, type ChildProcess } from 'node:child_process';
import type { Limits } from '../../base/limits.js';
import { packagePath } from '../../base/package.js';
import type { Warn } from '../../base/progress.js';
import { Scratch } from '../../base/scratch-folders.js';
import type { Environment } from '../../catalog/ansible-cfg.js';
import type { SourceOutcome } from '../../coverage/fleet.js';
import type { Checkout } from '../../source/fetch.js';
import type { Source } from '../../source/open.js';
import type { Pulls } from '../../source/registry/pull.js';
import type { ListedSource } from '../../source/source-list.js';
import type { TemplateJob } from '../controller/template-job.js';
import type { SampleOptions, SourceOptions, TagOptions } from '../options.js';
import type { InputContext } from './inputs.js';

/** The options that decide what a source's folder holds. */
export interface ResultOptions extends SourceOptions, TagOptions, Pick<SampleOptions, 'context' | 'multiTask'> {
  /** Also write each source's samples, as `ftdata.jsonl`. */
  readonly dataset?: boolean;
}

const WORKER = packagePath('dist/cli/worker.cjs');

const LONGEST_TIMER = 2 ** 31 - 1;

export type FailedJob = Extract<SourceOutcome, { status: 'failed' }>;

/** A source to bring into a folder, which outlives the process. */
export interface FetchJob {
  readonly source: string;
  readonly checkout: Checkout;
  readonly limits: Limits;
  readonly into: string;
}

/** A source to scan into a folder. */
export interface ScanJob {
  readonly entry: ListedSource;
  readonly options: ResultOptions;
  readonly folder: string;
  readonly inputs: InputContext;
  readonly pulls: Pulls;
  readonly template?: TemplateJob;
}

/** Fetches and scans sources in other processes, so that one can be stopped at any point and takes its memory with it. */
export class Workers {
  readonly #idle: WorkerProcess[] = [];

  constructor(
    private readonly seconds: number,
    /** How many jobs a process does before a new one takes its place. */
    private readonly uses = 1,
    private readonly environment: Environment = process.env,
  ) {}

  scan(job: ScanJob, warn: Warn): Promise<SourceOutcome> {
    return this.#run(job, warn);
  }

  fetch(job: FetchJob, warn: Warn): Promise<Source | FailedJob> {
    return this.#run(job, warn);
  }

  async #run<T extends object>(job: ScanJob | FetchJob, warn: Warn): Promise<T | FailedJob> {
    const worker = this.#idle.pop() ?? (await WorkerProcess.start(this.environment));
    try {
      return await worker.run<T>(job, this.seconds, warn);
    } finally {
      if (worker.isAlive && worker.uses < this.uses) this.#idle.push(worker);
      else await worker.stop();
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#idle.splice(0).map((worker) => worker.stop()));
  }
}

class WorkerProcess {
  uses = 0;
  isAlive = true;
  /** Why it ended. */
  readonly #ended: Promise<string>;

  private constructor(
    private readonly child: ChildProcess,
    private readonly scratch: Scratch,
  ) {
    let said = '';
    child.stderr?.on('data', (chunk: Buffer) => (said = (said + chunk.toString()).slice(-10_000)));
    this.#ended = new Promise<string>((end) => {
      child.on('error', (error) => end(error.message));
      child.once('close', (code, signal) => end(signal ?? `exit ${code}`));
    }).then((how) => {
      this.isAlive = false;
      return /out of memory/.test(said) ? 'It ran out of memory.' : `Its process ended early (${how}).`;
    });
  }

  static async start(environment: Environment): Promise<WorkerProcess> {
    const scratch = new Scratch();
    const temporary = await scratch.folder();
    const child = fork(WORKER, {
      detached: process.platform !== 'win32',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      env: { ...environment, TMPDIR: temporary, TEMP: temporary },
    });
    return new WorkerProcess(child, scratch);
  }

  run<T extends object>(job: ScanJob | FetchJob, seconds: number, warn: Warn): Promise<T | FailedJob> {
    this.uses++;
    return this.scratch.waitFor(async (signal) => {
      signal.addEventListener('abort', () => this.#kill());
      let timer: NodeJS.Timeout | undefined;
      const outcome = await new Promise<T | FailedJob>((done) => {
        timer = setTimeout(
          () => {
            this.isAlive = false;
            this.#kill();
            void this.#ended.then(() =>
              done({ status: 'failed', cause: `It took more than ${seconds} s. Raise --timeout.` }),
            );
          },
          Math.min(seconds * 1000, LONGEST_TIMER),
        );
        void this.#ended.then((cause) => setImmediate(done, { status: 'failed', cause }));
        this.child.on('message', (answer: T | string) => (typeof answer === 'string' ? warn(answer) : done(answer)));
        this.child.send(job);
      });
      clearTimeout(timer);
      this.child.removeAllListeners('message');
      return outcome;
    });
  }

  async stop(): Promise<void> {
    this.#kill();
    await this.#ended;
    this.scratch.remove();
  }

  #kill(): void {
    const { pid } = this.child;
    try {
      // The whole group goes, so that no git is left running.
      if (pid !== undefined) process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  }
}
