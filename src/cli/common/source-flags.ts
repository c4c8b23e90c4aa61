import { InvalidArgumentError, type Command } from 'commander';
import type { SourceOptions } from '../../api/options.js';
import { DEFAULT_LIMITS, flagOfLimit, type Limits } from '../../base/limits.js';
import { noteRead } from '../../base/reads.js';
import { NEWEST_RELEASE } from '../../catalog/core-release.js';
import type { TextSource } from '../../source/open.js';
import { warnOnce } from './ignored-flags.js';
import { showProgress } from './progress.js';

type LimitFlags = { readonly [Key in keyof Limits as `max${Capitalize<Key>}`]?: number };

export interface SourceFlags extends Omit<SourceOptions, 'collectionsPaths' | 'rolesPaths' | 'limits'>, LimitFlags {
  readonly collectionsPath?: string[];
  readonly rolesPath?: string[];
  readonly inventory?: string[];
}

const LIMITS: Record<keyof Limits, string> = {
  fileSize: 'bytes in one file',
  depth: 'levels of YAML nesting',
  aliasExpansion: "values that one file's aliases expand to",
  archiveEntries: 'entries in an archive',
  archiveSize: 'bytes that an archive unpacks to',
  possibleCalls: 'calls that templated names only could mean',
};

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(text: string): number {
  const [, digits, unit = ''] = /^([1-9]\d*)(?:([KMG])i?B?)?$/i.exec(text) ?? [];
  if (!digits) throw new InvalidArgumentError('Give a whole number above 0, such as 500 or 64M.');
  return Number(digits) * 1024 ** (unit === '' ? 0 : 'KMG'.indexOf(unit.toUpperCase()) + 1);
}

/** The source argument, and all the options that say how to read it. */
export function addSourceOptions(command: Command): Command {
  command.argument(
    '[source]',
    'a folder, a playbook or task file, a git URL, an archive, or - for standard input',
    '.',
  );
  return addReadingOptions(command);
}

export function addReadingOptions(command: Command): Command {
  command
    .optionsGroup('Source:')
    .option('--from <file>', 'start at one playbook, task file or role')
    .option('--exclude <glob>', 'leave these files out (repeatable)', collect)
    .option('--ref <ref>', 'the branch, tag or commit of a git source')
    .option('--subdir <dir>', 'read only this folder of the source')
    .option('--submodules', "clone a git source's submodules too")
    .option('--config <file>', "the config (default: .playgraph.yml in the source's root)")
    .option(
      '-e, --extra-vars <vars>',
      'key=value, a YAML or JSON mapping, or @file, as in Ansible (repeatable)',
      collect,
    )
    .option('-i, --inventory <path>', 'an inventory file or folder (repeatable)', collect);
  addCollectionOptions(command).option(
    '--isolated',
    'use only the source and the paths given, nothing of this machine',
  );
  return addLimitOptions(command);
}

export function addCollectionOptions(command: Command): Command {
  return command
    .optionsGroup('Collections and roles:')
    .option(
      '--collections-path <path>',
      "search here first: ansible_collections or its parent, a collection's folder or tarball, or a saved image (repeatable)",
      collect,
    )
    .option('--index <file>', 'use this index in place of the installed collections')
    .option('--install', 'get what the project declares with ansible-galaxy, into a cache')
    .option('--cache-dir <dir>', 'the cache of --install (default: ~/.cache/playgraph)')
    .option('--refresh', 'with --install, install again whatever the cache holds')
    .option('--roles-path <dir>', 'a folder of roles (repeatable)', collect)
    .option('--external-queries <dir>', 'a folder of <namespace>.<name>.<version>.yml files (repeatable)', collect)
    .option('--samples <dir>', 'real results named by module, as evidence on their queries')
    .option('--ansible-core <version>', `the release to model (default: an image's, else ${NEWEST_RELEASE})`);
}

export function addLimitOptions(command: Command): Command {
  command.optionsGroup('Limits:');
  for (const [limit, what] of Object.entries(LIMITS) as [keyof Limits, string][]) {
    command.option(`${flagOfLimit(limit)} <n>`, `${what} (default: ${DEFAULT_LIMITS[limit]})`, wholeNumber);
  }
  return command;
}

export function pick<T, Key extends keyof T>(flags: T, ...keys: Key[]): Pick<T, Key> {
  return Object.fromEntries(keys.map((key) => [key, flags[key]])) as Pick<T, Key>;
}

export function sourceOptionsOf(flags: SourceFlags): SourceOptions {
  const limits = {
    fileSize: flags.maxFileSize,
    depth: flags.maxDepth,
    aliasExpansion: flags.maxAliasExpansion,
    archiveEntries: flags.maxArchiveEntries,
    archiveSize: flags.maxArchiveSize,
    possibleCalls: flags.maxPossibleCalls,
  };
  return {
    ...pick(
      flags,
      'from',
      'exclude',
      'ref',
      'subdir',
      'submodules',
      'config',
      'extraVars',
      'index',
      'install',
      'cacheDir',
      'refresh',
      'externalQueries',
      'samples',
      'isolated',
      'ansibleCore',
    ),
    collectionsPaths: flags.collectionsPath,
    rolesPaths: flags.rolesPath,
    inventories: flags.inventory,
    limits,
    onProgress: showProgress,
    onWarning: warnOnce,
  };
}

/** Standard input is read as a file in the working directory, unless the scan is isolated. */
export async function sourceOf(argument: string, { isolated }: SourceFlags): Promise<string | TextSource> {
  if (argument !== '-') return argument;
  return { text: await readInput(), name: '<stdin>', directory: isolated ? undefined : '.' };
}

export async function readInput(): Promise<Buffer> {
  noteRead('content', '/dev/stdin');
  return Buffer.concat((await process.stdin.toArray()) as Buffer[]);
}
