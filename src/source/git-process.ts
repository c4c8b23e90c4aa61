import { devNull } from 'node:os';
import type { Readable } from 'node:stream';
import { packagePath } from '../base/package.js';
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
export async function runGit(
  args: readonly string[],
  { signal, environment, silenceMs = SILENCE_MS, onProgress }: GitSettings,
): Promise<string> {
  signal.throwIfAborted();
  const { GitPluginError, simpleGit } = await import('simple-git');
  const variables = Object.entries({
    ...gitEnvironment(),
    // The user's own config may send a URL to a mirror or a remote helper, and their own policy says what is allowed.
    GIT_ALLOW_PROTOCOL: process.env.GIT_ALLOW_PROTOCOL,
    ...environment,
    LC_ALL: 'C',
    LANGUAGE: 'C',
  }).filter(([, value]) => value !== undefined);
  const pipes: NodeJS.ReadableStream[] = [];
  let failure: GitFailure | undefined;
  const git = simpleGit({
    binary: [process.execPath, packagePath('dist/source/git-group.js')],
    abort: signal,
    timeout: { block: silenceMs },
    completion: { onExit: LAST_WORDS_MS },
    config: CONFIG,
    // The environment is the user's own, where CI systems give git its mirrors, helpers and keys. No source adds to it.
    allowEnvironment: variables.map(([name]) => name),
    allowConfig: ['*.*', '*.*.*'],
    unsafe: {
      allowUnsafeCustomBinary: true,
      allowUnsafeConfigEnvCount: true,
      // This is for our own --git-dir.
      allowUnsafeConfigPaths: true,
      allowUnsafeTemplateDir: true,
      allowAbbreviatedOptions: true,
    },
    errors: (error, { exitCode, stdErr }) => {
      if (exitCode !== 0)
        failure = new GitFailure(
          Buffer.concat(stdErr).toString().slice(-20_000).trim() || `git ended with ${exitCode}`,
        );
      return error instanceof GitPluginError ? error : failure;
    },
  })
    .env(Object.fromEntries(variables))
    .outputHandler((_, output, said) => {
      pipes.push(output, said);
      said.on('data', (chunk: Buffer) => {
        const [, stage, percent] = [...chunk.toString().matchAll(/(\w+) \w+: +(\d+)%/g)].at(-1) ?? [];
        if (stage) onProgress?.(stage.toLowerCase(), Number(percent));
      });
    });
  try {
    return await git.raw([...args]);
  } catch (error) {
    if (error instanceof GitPluginError && error.plugin === 'timeout') throw new GitSilence();
    throw failure ?? error;
  } finally {
    for (const pipe of pipes) (pipe as Readable).destroy();
  }
}
