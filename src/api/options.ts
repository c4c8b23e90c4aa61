import { join, resolve } from 'node:path';
import { pick } from '../base/json.js';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import { onDemand } from '../base/package.js';
import type { Warn } from '../base/progress.js';
import { redact } from '../base/redact.js';
import { splitTags } from '../calls/tags/tag-filter.js';
import { filled, givenIn, takenBy, type Given } from '../project/options/row.js';
import { OPTIONS, PROJECT, type Use } from '../project/options/table.js';
import type { ProjectSettings } from '../project/settings.js';
import type { SampleSettings } from '../report/dataset/samples.js';
import { checkOptions } from './check-options.js';

export interface FetchOptions {
  /** The branch, tag or commit of a git source. With it, a local repository is cloned too. */
  readonly ref?: string;
  /** The folder within the source to read. */
  readonly subdir?: string;
  /** Also clone a git source's submodules. */
  readonly submodules?: boolean;
  /** Called with a line that says what is taking time. */
  readonly onProgress?: (message: string) => void;
}

export interface InstallOptions {
  /** Get the declared collections and roles with `ansible-galaxy`, into a cache. */
  readonly install?: boolean;
  /** By default `playgraph` in `$XDG_CACHE_HOME` or `~/.cache`. */
  readonly cacheDir?: string;
  /** Install again, whatever the cache holds. */
  readonly refresh?: boolean;
  readonly onProgress?: (message: string) => void;
}

export interface VariableOptions {
  /** As Ansible's `-e`: `key=value`, a YAML or JSON mapping, or `@file`. */
  readonly extraVars?: readonly string[];
  /** As Ansible's `-i`: inventory files or folders. By default the one in `ansible.cfg`, else those in the source. */
  readonly inventories?: readonly string[];
}

export interface TagOptions {
  /** As Ansible's `--tags`: keep only what runs with these. An item may hold several, with commas between them. */
  readonly tags?: readonly string[];
  /** As Ansible's `--skip-tags`. Without either, every task is kept, also one that is tagged `never`. */
  readonly skipTags?: readonly string[];
}

/** The options that every function shares. Paths are relative to the working directory. */
export interface SourceOptions extends FetchOptions, InstallOptions, VariableOptions {
  /** Searched first: `ansible_collections` folders or their parents, collection tarballs, or a saved image. */
  readonly collectionsPaths?: readonly string[];
  /** An index file, used in place of the collections on this machine. */
  readonly index?: string;
  readonly rolesPaths?: readonly string[];
  /** Folders of `<namespace>.<name>.<version>.yml` query files. */
  readonly externalQueries?: readonly string[];
  /** Use only the source and the paths given: nothing installed on the machine or set in its environment. */
  readonly isolated?: boolean;
  /** The ansible-core release to model, such as `2.16`. By default an image's, else the newest known. */
  readonly ansibleCore?: string;
  /** Globs of files and folders to leave out, written as in `.gitignore`. */
  readonly exclude?: readonly string[];
  /** The config file. By default `.playgraph.yml` in the source's root. */
  readonly config?: string;
  /** Start at one playbook, task file or role, and leave out what it does not reach. */
  readonly from?: string;
  /** A folder of real module results, named by module. They outrank the docs as evidence on a query. */
  readonly samples?: string;
  readonly limits?: Partial<Limits>;
  /** Called with a line on the call itself, such as an option without effect. By default `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

export interface JobOptions extends Omit<SourceOptions, 'from' | 'exclude'> {
  /** The project or collection whose collections the job used. By default the working directory. */
  readonly project?: string;
}

export interface ControllerJobOptions {
  /** The numbers of jobs whose events to take from a controller. */
  readonly job?: readonly number[];
  /** That controller. By default `CONTROLLER_HOST`. The login is taken only from the environment. */
  readonly host?: string;
}

export interface SampleOptions {
  /** Add each sample's callers, its role's description, its module's FQCN and the variables in scope. */
  readonly context?: boolean;
  /** Add samples of consecutive tasks. */
  readonly multiTask?: boolean;
  readonly sourceLicense?: string;
  readonly sourceDescription?: string;
  readonly repoName?: string;
  readonly repoUrl?: string;
}

/** The one place where options are checked and get their defaults. No stage sees the options themselves. */
export function settingsOf(use: Use, given: SourceOptions & TagOptions): ProjectSettings {
  const warn = warnerOf(given);
  checkOptions(use, given, warn);
  const options = takenBy(OPTIONS[use], given) as Given<typeof OPTIONS.scan>;
  const { ref, subdir, submodules = false, install, cacheDir, refresh = false, isolated } = options;
  const limits = givenIn(options.limits).map(([key, value]) => [key, Number(value)] as const);
  return {
    ...filled(PROJECT, options),
    checkout: { ref, subdir, submodules },
    limits: { ...DEFAULT_LIMITS, ...Object.fromEntries(limits) },
    install: install ? { cache: resolve(cacheDir ?? defaultCache()), refresh } : undefined,
    environment: isolated ? undefined : process.env,
    mayAssume: use === 'scan' || use === 'batch',
    needs: pick(options, 'need', 'exempt'),
    tags: tagsOf(options),
    progress: options.onProgress ?? (() => {}),
    warn,
  };
}

function tagsOf({ tags, skipTags }: TagOptions): ProjectSettings['tags'] {
  const [run, skip] = [splitTags(tags ?? []), splitTags(skipTags ?? [])];
  return run.length + skip.length > 0 ? { run, skip } : undefined;
}

export function sampleSettingsOf(options: SampleOptions, origin: { name: string; url: string }): SampleSettings {
  return {
    context: options.context ?? false,
    multiTask: options.multiTask ?? false,
    license: options.sourceLicense ?? '',
    description: options.sourceDescription ?? '',
    repoName: options.repoName || origin.name,
    repoUrl: options.repoUrl || origin.url,
  };
}

function warnerOf(options: SourceOptions | null): Warn {
  const warn = options?.onWarning;
  return (message) =>
    typeof warn === 'function' ? warn(redact(message)) : process.emitWarning(redact(message), 'PlaygraphWarning');
}

const os = onDemand<typeof import('node:os')>('node:os');

function defaultCache(): string {
  return join(process.env.XDG_CACHE_HOME || join(os().homedir(), '.cache'), 'playgraph');
}
