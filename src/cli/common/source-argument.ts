import { Argument } from 'commander';
import { noteRead } from '../../base/reads.js';
import type { TextSource } from '../../source/open.js';

export const SOURCE_ARGUMENT = new Argument(
  '[source]',
  'a folder, a playbook or task file, a git URL, an archive, the name of an installed collection, or - for standard input',
).default('.');

/** Standard input is read as a file in the working directory, unless the scan is isolated. */
export async function sourceOf(argument: string, { isolated }: { isolated?: boolean }): Promise<string | TextSource> {
  if (argument !== '-') return argument;
  return { text: await readInput(), name: '<stdin>', directory: isolated ? undefined : '.' };
}

export async function readInput(): Promise<Buffer> {
  noteRead('content', '/dev/stdin');
  return Buffer.concat((await process.stdin.toArray()) as Buffer[]);
}
