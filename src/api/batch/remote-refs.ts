import { resolve } from 'node:path';
import { remember } from '../../base/maps.js';
import type { Warn } from '../../base/progress.js';
import { Scratch } from '../../base/scratch-folders.js';
import { ListedRefs, localCommitOf } from '../../source/git-refs.js';
import { looksLikeUrl, parseGitUrl } from '../../source/git-url.js';

const LONGEST_WAIT_MS = 60_000;

/** Tells whether branches and tags still name the commits that were scanned. It asks once for each. */
export class RemoteRefs {
  readonly #commits = new Map<string, Promise<string | null | undefined>>();

  constructor(
    private readonly seconds: number,
    private readonly warn: Warn,
  ) {}

  /** Without an answer the result is kept, with a warning, since a new clone would only put a failure in its place. */
  async isAt(source: string, ref: string | undefined, commit: string): Promise<boolean> {
    if (namesCommit(ref, commit)) return true;
    const now = await remember(this.#commits, JSON.stringify([source, ref]), () => this.#ask(source, ref));
    return now === undefined || now === commit;
  }

  /** The commit that a ref names now. It is null if only a clone could tell, and undefined without an answer. */
  async #ask(source: string, ref = 'HEAD'): Promise<string | null | undefined> {
    if (!looksLikeUrl(source)) return localCommitOf(resolve(source), ref) ?? null;
    const { url, shown } = parseGitUrl(source);
    const silenceMs = Math.ceil(Math.min(this.seconds * 1000, LONGEST_WAIT_MS));
    try {
      const refs = await new Scratch().waitFor((signal) => ListedRefs.of(url, { silenceMs, signal }));
      return refs.commits.get(refs.find(ref) ?? '') ?? null;
    } catch {
      // A repository on this machine that can't be read is gone, not merely out of reach.
      if (url.startsWith('file:')) return null;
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
