import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import type { Progress } from '../base/progress.js';
import { gitEnvironment } from './git-environment.js';
import { explainFailure } from './git-failure.js';
import { commitOf } from './git-history.js';
import { GitFailure, runGit, type GitSettings } from './git-process.js';
import { ListedRefs, localCommitOf } from './git-refs.js';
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
  /** The repository's folder, if it was given as one. */
  readonly local?: string;
  readonly progress: Progress;
  readonly signal: AbortSignal;
}

/** A short hash, what `git describe` prints, or a way from one commit to another. Only the history can resolve these. */
const NEEDS_HISTORY = /(^|-g)[\da-f]{4,64}$|[~^]|@\{|^:\//i;
const FETCHED = 'refs/playgraph/fetched';

/** Checks one commit out into a new folder, and gives its hash. */
export async function clone(source: GitUrl, folder: string, settings: CloneSettings): Promise<string> {
  const { ref = 'HEAD', submodules, sync, local, progress, signal } = settings;
  if (/^[-^]|\p{Cc}|^$/u.test(ref)) {
    const what = sync || source.ref !== undefined ? 'The branch' : '--ref';
    throw new PlaygraphError(`${what} ${ref} is not the name of a branch, tag or commit.`);
  }
  const git: GitSettings = {
    signal,
    onProgress: (stage, percent) => progress(`Cloning ${source.shown}: ${stage} ${percent}%`),
  };
  let subject = source.shown;
  try {
    const refs = await ListedRefs.of(source.url, git);
    const copy = new Clone(folder, refs, git);
    await copy.init(source.url);
    const synced = sync && /^[\da-f]{7,64}$/.test(sync.revision) ? await copy.fetch(sync.revision) : undefined;
    const commit = synced ?? (await copy.fetch((local && localCommitOf(local, ref)) ?? ref));
    if (commit === undefined) throw new PlaygraphError(`${source.shown} has ${whyMissing(source, refs, settings)}`);
    await copy.checkOut(commit, refs.branchOf(refs.find(ref)));
    subject = `a submodule of ${source.shown}`;
    if (submodules && existsSync(join(folder, '.gitmodules')))
      await copy.addSubmodules(source.url.startsWith('file:'), sync?.tracksSubmodules ?? false);
    return commit;
  } catch (error) {
    if (error instanceof PlaygraphError) throw error;
    throw new PlaygraphError(`Can't clone ${subject}: ${explainFailure(error, source)}`);
  }
}

function whyMissing(source: GitUrl, refs: ListedRefs, { ref = 'HEAD', sync }: CloneSettings): string {
  if (ref === 'HEAD') return `no default branch. Give one ${sync ? 'in the project' : 'with --ref'}.`;
  const missing = `no branch, tag or commit ${ref}.`;
  const suggestion = didYouMean(ref, refs.shortNames);
  if (source.ref === undefined) return `${missing} Check ${sync ? 'the branch' : '--ref'}.${suggestion}`;
  return `${missing}${suggestion || ` Check the end of the URL, where a folder is written #/${ref}.`}`;
}

/** A new repository that takes from its origin as little as a revision needs. */
class Clone {
  constructor(
    private readonly folder: string,
    private readonly refs: ListedRefs,
    private readonly settings: GitSettings,
  ) {}

  async init(url: string): Promise<void> {
    const environment = { GIT_DEFAULT_HASH: this.refs.objectFormat };
    await runGit(['init', '--quiet', '--template=', this.folder], { ...this.settings, environment });
    await this.#git('remote', 'add', '--', 'origin', url);
  }

  /** Fetches the commit that a revision names, and gives its hash, or undefined if the origin has none. */
  async fetch(revision: string): Promise<string | undefined> {
    const listed = this.refs.find(revision);
    if (listed !== undefined) return this.#fetchOne(listed);
    if (!NEEDS_HISTORY.test(revision)) return undefined;
    // Not every server gives a commit by its hash.
    const isHash = /^([\da-f]{40}|[\da-f]{64})$/i.test(revision);
    const byHash = isHash ? await this.#fetchOne(revision).catch(passOverFailure) : undefined;
    return byHash ?? this.#findInHistory(revision);
  }

  /** A submodule may follow the branch that its parent is on. */
  async checkOut(commit: string, branch: string | undefined): Promise<void> {
    const place = branch === undefined || /^-|^HEAD$/.test(branch) ? ['--detach'] : ['-B', branch];
    await this.#git('checkout', '--quiet', '--force', '--no-recurse-submodules', ...place, commit, '--');
  }

  /** A repository on a server must not pull local ones in as submodules. */
  async addSubmodules(allowsLocal: boolean, atNewest: boolean): Promise<void> {
    const protocols = gitEnvironment().GIT_ALLOW_PROTOCOL?.split(':') ?? [];
    const environment = { GIT_ALLOW_PROTOCOL: protocols.filter((each) => allowsLocal || each !== 'file').join(':') };
    const update = ['update', '--init', '--recursive', '--progress', ...(atNewest ? ['--remote'] : [])];
    await runGit(['-C', this.folder, 'submodule', ...update], { ...this.settings, environment });
  }

  async #fetchOne(name: string): Promise<string | undefined> {
    const refspec = `+${name}:${FETCHED}`;
    // A static web server gives only whole histories.
    await this.#fetch('--depth=1', 'origin', refspec).catch((error: unknown) => {
      passOverFailure(error);
      return this.#fetch('origin', refspec);
    });
    return commitOf(this.folder, FETCHED);
  }

  /** Makes what `git clone` would, so that git reads the revision as it does for Ansible. */
  async #findInHistory(revision: string): Promise<string | undefined> {
    const [, name = '', way = ''] = /^(.*?)((?:[~^]|@\{).*)?$/.exec(revision) ?? [];
    const start = this.refs.find(name);
    const head = this.refs.commits.has('HEAD') ? ['+HEAD:refs/remotes/origin/HEAD'] : [];
    const refspecs = ['+refs/heads/*:refs/remotes/origin/*', '+refs/tags/*:refs/tags/*', ...head];
    await this.#fetch('origin', ...refspecs, ...(start === undefined ? [] : [`+${start}:${FETCHED}`]));
    const branch = this.refs.defaultBranch;
    if (head.length > 0) await this.checkOut(`refs/remotes/origin/${branch ?? 'HEAD'}`, branch);
    // A clone has no name of its own for another branch or a pull request.
    const isUnnamed = start !== undefined && commitOf(this.folder, name) === undefined;
    return commitOf(this.folder, isUnnamed ? FETCHED + way : revision);
  }

  #fetch(...args: string[]): Promise<string> {
    return this.#git(
      'fetch',
      '--progress',
      '--no-tags',
      '--no-prune',
      '--no-recurse-submodules',
      '--update-shallow',
      ...args,
    );
  }

  #git(...args: string[]): Promise<string> {
    return runGit([`--git-dir=${join(this.folder, '.git')}`, `--work-tree=${this.folder}`, ...args], this.settings);
  }
}

/** Another way may work where git refused, but a silent server would only be waited for again. */
function passOverFailure(error: unknown): undefined {
  if (error instanceof GitFailure) return undefined;
  throw error;
}
