import { existsSync, mkdirSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { simpleGit, type SimpleGit } from 'simple-git';
import { causeOf, PlaygraphError } from '../base/errors.js';
import type { Progress } from '../base/progress.js';
import type { GitUrl } from './git-url.js';

/** How a controller's project differs from a source that the user names. */
export interface Sync {
  /** A commit to take in place of `ref`, if the repository has it. */
  readonly revision: string;
  /** Whether submodules are at their branches' newest commits. */
  readonly tracksSubmodules: boolean;
}

interface CloneSettings {
  readonly ref: string | undefined;
  readonly submodules: boolean;
  readonly sync?: Sync;
  readonly progress: Progress;
  readonly signal: AbortSignal;
}

/** git is given up when it has said nothing for this long. */
const SILENCE_MS = 300_000;

/** The user's environment, in which git and ssh fail rather than ask, and can't touch the repository of a hook. */
export function gitEnvironment(): Record<string, string> {
  const ofRepository =
    /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|NAMESPACE|PREFIX|CONFIG_PARAMETERS|TRACE.*)$/;
  const inherited = Object.entries(process.env).filter(([name]) => !ofRepository.test(name));
  return {
    ...(Object.fromEntries(inherited) as Record<string, string>),
    GIT_TERMINAL_PROMPT: '0',
    GCM_INTERACTIVE: 'never',
    SSH_ASKPASS: 'false',
    SSH_ASKPASS_REQUIRE: 'force',
    GIT_LFS_SKIP_SMUDGE: '1',
    GIT_ALLOW_PROTOCOL: 'http:https:ssh:git:file',
  };
}

/** Checks one commit out into a new folder, and gives its hash. */
export async function clone(
  source: GitUrl,
  folder: string,
  { ref = 'HEAD', submodules, sync, progress, signal }: CloneSettings,
): Promise<string> {
  const option = sync ? 'the branch' : '--ref';
  if (/^[-+^]|[\s:*?[\\\p{Cc}]|^$/u.test(ref))
    throw new PlaygraphError(`${sync ? 'The branch' : option} ${ref} is not the name of a branch, tag or commit.`);
  mkdirSync(folder);
  try {
    // The user's own git config may send a URL to a mirror on this machine.
    const git = openGit(source, folder, progress, signal, true);
    await git.raw('init', '--quiet', '--template=');
    await git.raw('remote', 'add', '--', 'origin', source.url);
    const synced = sync && /^[\da-f]{7,64}$/.test(sync.revision) ? await fetchCommit(git, sync.revision) : undefined;
    const commit = synced ?? (await fetchCommit(git, ref));
    if (commit === undefined) {
      const what =
        ref === 'HEAD'
          ? `no default branch. Give one ${sync ? 'in the project' : 'with --ref'}`
          : `no branch, tag or commit ${ref}. Check ${option}`;
      throw new PlaygraphError(`${source.shown} has ${what}.`);
    }
    await git.raw('checkout', '--quiet', '--detach', commit);
    // A repository on a server must not pull local ones in as submodules.
    if (submodules && existsSync(join(folder, '.gitmodules')))
      await openGit(source, folder, progress, signal, source.url.startsWith('file:')).raw(
        'submodule',
        'update',
        '--init',
        '--recursive',
        '--progress',
        ...(sync?.tracksSubmodules ? ['--remote'] : []),
      );
    return commit;
  } catch (error) {
    if (error instanceof PlaygraphError) throw error;
    throw new PlaygraphError(`Can't clone ${source.shown}: ${explain(source.scrub(causeOf(error)))}`);
  }
}

function openGit(
  source: GitUrl,
  baseDir: string,
  tell: Progress,
  signal: AbortSignal,
  allowsLocal: boolean,
): SimpleGit {
  const environment = gitEnvironment();
  if (!allowsLocal) environment.GIT_ALLOW_PROTOCOL = 'http:https:ssh:git';
  return simpleGit({
    baseDir,
    abort: signal,
    timeout: { block: SILENCE_MS },
    config: [`core.hooksPath=${devNull}`, 'core.fsmonitor=false', 'gc.auto=0', 'maintenance.auto=false'],
    allowConfig: ['core.hooksPath', 'core.fsmonitor', 'gc.auto', 'maintenance.auto'],
    allowEnvironment: Object.keys(environment),
    unsafe: { allowUnsafeTemplateDir: true, allowUnsafeConfigEnvCount: true },
    progress: ({ stage, progress }) => tell(`Cloning ${source.shown}: ${stage} ${progress}%`),
  }).env(environment);
}

async function fetchCommit(git: SimpleGit, ref: string): Promise<string | undefined> {
  const commitOf = (name: string): Promise<string | undefined> =>
    git.raw('rev-parse', '--verify', '--quiet', `${name}^{commit}`).then(
      (hash) => hash.trim() || undefined,
      () => undefined,
    );
  const fetch = (...args: string[]): Promise<string> => git.raw('fetch', '--progress', '--no-tags', ...args);
  try {
    await fetch('--depth=1', 'origin', ref);
    return await commitOf('FETCH_HEAD');
  } catch (error) {
    const cause = causeOf(error);
    if (/shallow/i.test(cause) && ref === 'HEAD') return fetch('origin', ref).then(() => commitOf('FETCH_HEAD'));
    // A short hash, or a server that gives only whole branches, needs the history.
    const needsHistory = /shallow/i.test(cause) || /^[\da-f]{4,64}$|[~^]/.test(ref);
    const isAboutRef = /shallow|remote ref|not our ref|unadvertised|invalid refspec/i.test(cause);
    if (!isAboutRef) throw error;
    if (!needsHistory) return undefined;
    await fetch('origin', '+refs/heads/*:refs/remotes/origin/*', '+refs/tags/*:refs/tags/*');
    return (await commitOf(ref)) ?? commitOf(`origin/${ref}`);
  }
}

function explain(message: string): string {
  if (/spawn git ENOENT/.test(message)) return 'git is not installed. Install it, or scan a folder or an archive.';
  if (/block timeout/i.test(message)) return 'the server stopped answering. Try again later.';
  if (/Authentication failed|could not read (Username|Password)|Permission denied|error: 40[13]/i.test(message)) {
    return 'the login was refused. Check the URL, and set up a git credential helper or an SSH key for it.';
  }
  const lines = message.split(/[\r\n]+/).filter((line) => /^(fatal|error|ssh):|^Host key/.test(line));
  return `${(lines[0] ?? message).replace(/^(fatal|error): /, '').replace(/\.?\s*$/, '')}. Check the URL.`;
}
