import { resolve } from 'node:path';
import { unfilledIn, type TemplateProject } from '../../awx/controller/job-template.js';
import { PlaygraphError } from '../../base/errors.js';
import { remember } from '../../base/maps.js';
import { Scratch } from '../../base/scratch-folders.js';
import { shellWord } from '../../base/shell-word.js';
import type { ProjectSettings } from '../../project/settings.js';
import type { Checkout } from '../../source/fetch.js';
import { looksLikeUrl, parseGitUrl } from '../../source/git-url.js';
import type { Source } from '../../source/open.js';
import type { Workers } from '../batch/workers.js';

/** Where a template's content is read from. */
export interface Origin {
  /** A git URL, or the folder or archive that the user gave. */
  readonly source: string;
  readonly isRepository: boolean;
  readonly ref: string | undefined;
  readonly revision: string;
  readonly tracksSubmodules: boolean;
}

interface Shared {
  readonly scratch: Scratch;
  waiting: number;
  opened?: Promise<Source>;
}

/** Fetches each project and revision once, when a template first needs it, and removes it after its last template. */
export class Checkouts {
  readonly #shared = new Map<string, Shared>();

  constructor(
    origins: readonly Origin[],
    private readonly settings: Pick<ProjectSettings, 'limits' | 'warn'>,
    private readonly workers: Workers,
  ) {
    for (const origin of origins) this.#of(origin).waiting++;
  }

  open(origin: Origin): Promise<Source> {
    const shared = this.#of(origin);
    return (shared.opened ??= this.#fetch(origin, shared.scratch));
  }

  release(origin: Origin): void {
    const shared = this.#of(origin);
    if (--shared.waiting > 0) return;
    shared.scratch.remove();
    this.#shared.delete(JSON.stringify(origin));
  }

  close(): void {
    for (const { scratch } of this.#shared.values()) scratch.remove();
  }

  async #fetch({ source, isRepository, ref, revision, tracksSubmodules }: Origin, scratch: Scratch): Promise<Source> {
    const { limits, warn } = this.settings;
    // AWX always clones submodules.
    const checkout: Checkout = isRepository
      ? { ref: ref ?? 'HEAD', subdir: undefined, submodules: true, sync: { revision, tracksSubmodules } }
      : { ref: undefined, subdir: undefined, submodules: false };
    const outcome = await this.workers.fetch({ source, checkout, limits, into: await scratch.folder() }, warn);
    if (!('cause' in outcome)) return outcome;
    throw new PlaygraphError(`Its project could not be fetched. ${outcome.cause}`);
  }

  #of(origin: Origin): Shared {
    return remember(this.#shared, JSON.stringify(origin), () => ({ scratch: new Scratch(), waiting: 0 }));
  }
}

/** @param given What the user gave in place of the project's repository. */
export function originOf(project: TemplateProject, given: string | undefined): Origin {
  const { name, type, url, revision, tracksSubmodules } = project;
  const remedy = `--project ${shellWord(`${name}=PATH`)}`;
  if (given !== undefined && !looksLikeUrl(given))
    return { source: given, isRepository: false, ref: undefined, revision: '', tracksSubmodules: false };
  if (given === undefined) {
    if (type === null)
      throw new PlaygraphError(
        `Its project ${name} can't be read: ${project.unreadBecause}. Fix that, or give ${remedy}.`,
      );
    requireFilled({ "project's type": type });
    if (type !== 'git')
      throw new PlaygraphError(`Its project ${name} is not in git (${type}). Give a copy with ${remedy}.`);
    requireFilled({ "project's URL": url });
    if (!looksLikeUrl(url) && !url.startsWith('/'))
      throw new PlaygraphError(`Its project ${name} has no URL that git takes. Correct it, or give ${remedy}.`);
    // AWX hands the URL to git as it is.
    const { ref, subdir } = looksLikeUrl(url) ? parseGitUrl(url) : {};
    if (ref ?? subdir)
      throw new PlaygraphError(
        `Its project ${name} has a branch or a folder in its URL, which git does not take. Correct it, or give ${remedy}.`,
      );
  }
  const source = given ?? url;
  const chosen = looksLikeUrl(source) ? parseGitUrl(source).ref : undefined;
  if (chosen === undefined) requireFilled({ branch: project.branch });
  return {
    source: looksLikeUrl(source) ? source : resolve(source),
    isRepository: true,
    ref: chosen ?? remoteRefOf(project),
    revision: chosen === undefined ? revision : '',
    tracksSubmodules,
  };
}

function requireFilled(texts: Readonly<Record<string, string>>): void {
  const unfilled = unfilledIn(texts);
  if (unfilled) throw new PlaygraphError(unfilled);
}

/** With a refspec, the branch may be the local name of a ref that the repository calls otherwise. */
function remoteRefOf({ branch, refspec }: TemplateProject): string | undefined {
  for (const [, from = '', to = ''] of refspec.matchAll(/\+?(\S+):(\S+)/g)) {
    const [before = '', after] = to.split('*');
    for (const local of ['', 'refs/', 'refs/heads/', 'refs/remotes/', 'refs/remotes/origin/'].map(
      (prefix) => prefix + branch,
    )) {
      if (local === to) return from;
      if (
        branch &&
        after !== undefined &&
        local.startsWith(before) &&
        local.endsWith(after) &&
        !/^refs\/remotes\/origin\/$/.test(before)
      )
        return from.replace('*', () => local.slice(before.length, local.length - after.length));
    }
  }
  return branch || undefined;
}

/** The command that makes a working copy of an origin in a folder. */
export function cloneCommandOf({ source, ref, tracksSubmodules }: Origin, folder: string): string {
  const [url, place] = [shellWord(looksLikeUrl(source) ? parseGitUrl(source).shown : source), shellWord(folder)];
  const clone = (...options: string[]): string =>
    [`git clone --recurse-submodules${tracksSubmodules ? ' --remote-submodules' : ''}`, ...options, url, place].join(
      ' ',
    );
  if (ref === undefined) return clone();
  // --branch takes only the name of a branch or a tag.
  if (/(^|-g)[\da-f]{7,64}$|[~^:]|@\{|^(HEAD|@)$|^(((refs\/)?remotes\/)?origin|tags)\//.test(ref))
    return `${clone()} && git -C ${place} checkout ${shellWord(ref)}`;
  if (!ref.startsWith('refs/')) return clone('--branch', shellWord(ref));
  return `${clone()} && git -C ${place} fetch origin ${shellWord(ref)} && git -C ${place} checkout FETCH_HEAD`;
}
