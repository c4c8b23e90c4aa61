import { spawn, spawnSync } from 'node:child_process';
import { devNull } from 'node:os';
import { gitEnvironment } from './git-environment.js';

export interface GitSettings {
  readonly signal: AbortSignal;
  /** Changes to the environment. An undefined value takes a variable out. */
  readonly environment?: Readonly<Record<string, string | undefined>>;
  /** git is given up when it has said nothing for this long. */
  readonly silenceMs?: number;
  readonly onProgress?: (stage: string, percent: number) => void;
}

/** git ended with an error. The message is what it said, in English, and may hold a login. */
export class GitFailure extends Error {}

export class GitSilence extends Error {}

const SILENCE_MS = 300_000;
/** A connection that ssh keeps for later may hold standard error open long after git has ended. */
const LAST_WORDS_MS = 1000;
const CONFIG = [`core.hooksPath=${devNull}`, 'core.fsmonitor=false', 'gc.auto=0', 'maintenance.auto=false'];

/**
 * The output of a git command that may talk to a server. It runs in the working directory, as `git clone` would, since
 * the user's settings may name a key or a certificate from there.
 */
export function runGit(
  args: readonly string[],
  { signal, environment, silenceMs = SILENCE_MS, onProgress }: GitSettings,
): Promise<string> {
  signal.throwIfAborted();
  const git = spawn('git', [...CONFIG.flatMap((setting) => ['-c', setting]), ...args], {
    env: {
      ...gitEnvironment(),
      // The user's own config may send a URL to a mirror or a remote helper, and their own policy says what is allowed.
      GIT_ALLOW_PROTOCOL: process.env.GIT_ALLOW_PROTOCOL,
      ...environment,
      LC_ALL: 'C',
      LANGUAGE: 'C',
    },
    stdio: ['ignore', 'pipe', 'pipe'],
    // The connection belongs to a helper or to ssh, which outlive git. In a group of their own they can all be ended.
    detached: process.platform !== 'win32',
    windowsHide: true,
  });
  return new Promise((resolve, reject) => {
    git.once('error', reject);
    const { pid } = git;
    if (pid === undefined) return;
    const callOff = endGroupAfterExit(pid);
    const stop = (): void => endGroup(pid);
    const output: Buffer[] = [];
    let [said, isSilent] = ['', false];
    let timer = setTimeout(() => {
      isSilent = true;
      stop();
    }, silenceMs);
    signal.addEventListener('abort', stop);
    git.stdout.on('data', (chunk: Buffer) => output.push(chunk));
    git.stderr.setEncoding('utf8').on('data', (text: string) => {
      timer.refresh();
      said = (said + text).slice(-20_000);
      const [, stage, percent] = [...text.matchAll(/(\w+) \w+: +(\d+)%/g)].at(-1) ?? [];
      if (stage) onProgress?.(stage.toLowerCase(), Number(percent));
    });
    git.once('exit', () => {
      clearTimeout(timer);
      callOff();
      signal.removeEventListener('abort', stop);
      timer = setTimeout(() => setImmediate(() => git.stderr.destroy()), LAST_WORDS_MS);
    });
    git.once('close', (code, ending) => {
      clearTimeout(timer);
      if (code === 0) resolve(Buffer.concat(output).toString());
      else if (isSilent) reject(new GitSilence());
      else reject(new GitFailure(said.trim() || `git ended with ${ending ?? code}`));
    });
  });
}

function endGroup(pid: number): void {
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

/** No signal to this process's group reaches git's, so a watcher ends that if this process is killed. */
function endGroupAfterExit(pid: number): () => void {
  if (process.platform === 'win32') return () => {};
  const watcher = spawn('/bin/sh', ['-c', 'read -r _; kill -s KILL -- "-$0" 2>/dev/null', String(pid)], {
    detached: true,
    // It shares standard error, so that whoever reads that to its end also waits until git is gone.
    stdio: ['pipe', 'ignore', 'inherit'],
  });
  watcher.on('error', () => {});
  return () => void watcher.kill('SIGKILL');
}
