import { devNull } from 'node:os';
import { commitOf } from './git-history.js';
import { runGit, type GitSettings } from './git-process.js';

/** The refs that a repository offers. */
export class ListedRefs {
  /** By full name, the commit of each. */
  readonly commits = new Map<string, string>();
  readonly defaultBranch: string | undefined;

  private constructor(listing: string) {
    // An annotated tag has a hash of its own, and its commit is listed after it.
    for (const [, hash = '', name = ''] of listing.matchAll(/^([\da-f]+)\t(.+?)(?:\^\{\})?$/gm))
      this.commits.set(name, hash);
    this.defaultBranch = /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(listing)?.[1];
  }

  static async of(url: string, settings: GitSettings): Promise<ListedRefs> {
    // The user's config may depend on the URL of a remote. That of a repository around the working directory must not count.
    const args = [`--git-dir=${devNull}`, '-c', `remote.origin.url=${url}`, 'ls-remote', '--symref', 'origin'];
    return new ListedRefs(await runGit(args, settings));
  }

  get objectFormat(): 'sha1' | 'sha256' {
    const [hash] = this.commits.values();
    return hash?.length === 64 ? 'sha256' : 'sha1';
  }

  /**
   * The full name of the ref that Ansible's git module takes for a name. Its `switch_version` looks for a branch first,
   * and leaves any other name to `git checkout` in a clone, where the branches are under `origin/`.
   */
  find(name: string): string | undefined {
    const inClone = /^(?:(?:refs\/)?remotes\/)?origin(?:\/(.+))?$/.exec(name === '@' ? 'origin' : name);
    const branch = inClone && (inClone[1] ?? 'HEAD');
    const tracked = branch && (branch === 'HEAD' ? branch : `refs/heads/${branch}`);
    return [
      name === 'HEAD' ? name : `refs/heads/${name}`,
      `refs/tags/${name}`,
      ...(tracked ? [tracked] : []),
      name,
      `refs/${name}`,
      `refs/remotes/${name}`,
    ].find((each) => this.commits.has(each));
  }

  /** The branch that a ref of the list is, or stands for. */
  branchOf(ref: string | undefined): string | undefined {
    return ref === 'HEAD' ? this.defaultBranch : /^refs\/heads\/(.+)/.exec(ref ?? '')?.[1];
  }

  get shortNames(): string[] {
    return [...this.commits.keys()].flatMap((name) => /^refs\/(?:heads|tags)\/(.+)/.exec(name)?.[1] ?? []);
  }
}

/** In a repository that is given as a folder, `origin/main` and `HEAD@{1}` mean what they mean to git there. */
export function localCommitOf(folder: string, ref: string): string | undefined {
  const branch = /[~^:]|@\{|^HEAD$/.test(ref) ? undefined : commitOf(folder, `refs/heads/${ref}`);
  return branch ?? commitOf(folder, ref);
}
