import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { NEWEST_RELEASE } from '../catalog/release.js';
import type { SourceOptions } from '../graph/project.js';
import type { TextSource } from '../source/source.js';

export interface SourceFlags extends Omit<SourceOptions, 'collectionsPaths' | 'rolesPaths'> {
  readonly collectionsPath?: string[];
  readonly rolesPath?: string[];
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function addSourceOptions(command: Command): Command {
  return command
    .argument('[source]', 'a project, role or collection folder, a playbook or task file, or - for standard input', '.')
    .option('--from <file>', 'start at one playbook, task file or role')
    .option(
      '--collections-path <dir>',
      'search here first: an ansible_collections folder or its parent (repeatable)',
      collect,
    )
    .option('--roles-path <dir>', 'a folder of roles (repeatable)', collect)
    .option('--external-queries <dir>', 'a folder of <namespace>.<name>.<version>.yml files (repeatable)', collect)
    .option('--isolated', 'use only the source and the paths given, nothing of this machine')
    .option('--ansible-core <version>', `the release to model (default: ${NEWEST_RELEASE})`)
    .option('--exclude <glob>', 'leave these files out (repeatable)', collect)
    .option('--config <file>', "the config (default: .playgraph.yml in the source's root)");
}

export function sourceOptionsOf(flags: SourceFlags): SourceOptions {
  return { ...flags, collectionsPaths: flags.collectionsPath, rolesPaths: flags.rolesPath };
}

/** Standard input is read as a file in the working directory, unless the scan is isolated. */
export async function sourceOf(argument: string, { isolated }: SourceFlags): Promise<string | TextSource> {
  if (argument !== '-') return argument;
  return { text: await buffer(process.stdin), name: '<stdin>', directory: isolated ? undefined : '.' };
}
