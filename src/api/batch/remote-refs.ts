import { execFile } from 'node:child_process';
import { parse, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { withoutLogin } from '../../awx/controller/connection.js';
import { remember } from '../../base/maps.js';
import type { Warn } from '../../base/progress.js';
import { Scratch } from '../../base/scratch-folders.js';
import { gitEnvironment } from '../../source/git-clone.js';
import { looksLikeUrl, parseGitUrl } from '../../source/git-url.js';

const LONGEST_WAIT_MS = 60_000;

/** Tells whether branches and tags still name the commits that were scanned. It asks once for each. */
export class RemoteRefs {
  readonly #commits = new Map<string, Promise<string[] | undefined>>();

  constructor(
    private readonly seconds: number,
    private readonly warn: Warn,
  ) {}

  /** Without an answer the result is kept, with a warning, since a new clone would only put a failure in its place. */
  async isAt(source: string, ref: string | undefined, commit: string): Promise<boolean> {
    if (namesCommit(ref, commit)) return true;
    const commits = await remember(this.#commits, JSON.stringify([source, ref]), () => this.#ask(source, ref));
    return commits === undefined || (commits.length > 0 && commits.every((each) => each === commit));
  }

  async #ask(source: string, ref = 'HEAD'): Promise<string[] | undefined> {
    const { url, shown } = parseGitUrl(looksLikeUrl(source) ? source : pathToFileURL(resolve(source)).href);
    const settings = {
      env: withoutLogin(gitEnvironment()),
      timeout: Math.ceil(Math.min(this.seconds * 1000, LONGEST_WAIT_MS)),
      cwd: parse(process.cwd()).root,
    };
    try {
      const { stdout } = await new Scratch().waitFor((signal) =>
        promisify(execFile)('git', ['ls-remote', '--', url, ref, `${ref}^{}`], { ...settings, signal }),
      );
      const hashes = new Map(stdout.split('\n').map((line) => line.split('\t').reverse() as [string, string]));
      // An annotated tag has a hash of its own, and its commit is listed after it.
      return ['', 'refs/', 'refs/tags/', 'refs/heads/'].flatMap(
        (prefix) => hashes.get(`${prefix}${ref}^{}`) ?? hashes.get(prefix + ref) ?? [],
      );
    } catch {
      // A repository on this machine that can't be read is gone, not merely out of reach.
      if (url.startsWith('file:')) return [];
      this.warn(
        `${shown} could not be asked for new commits, so its earlier result was kept. Run again when it answers.`,
      );
      return undefined;
    }
  }
}

/** Whether a ref is this commit's hash, whole or cut short. */
export function namesCommit(ref: string | undefined, commit: string): boolean {
  return ref !== undefined && ref.length >= 7 && commit.startsWith(ref);
}
