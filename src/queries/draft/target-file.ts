import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { decode } from '../../base/encodings.js';
import { causeOf, PlaygraphError } from '../../base/errors.js';
import type { Generated } from './draft-collection.js';

/** Where drafts are to go. With none of these they are only given back. */
export interface Destination {
  /** The collection's own file. */
  readonly write?: boolean;
  readonly external?: boolean;
  readonly output?: string;
}

export function targetOf(
  { collection, version, embeddedPath }: Generated,
  { write, external, output }: Destination,
): string | undefined {
  if (write && embeddedPath === undefined)
    throw new PlaygraphError('--write needs a folder as the source. Use -o or --external.');
  if (!external) return write ? embeddedPath : output;
  if (version === null || !/^\d[\w.+-]*$/.test(version)) {
    throw new PlaygraphError(
      `${collection} has no version, so AWX would take no external file for it. Set one in galaxy.yml.`,
    );
  }
  const name = `${collection}.${version}.yml`;
  if (output === undefined || !/\.ya?ml$/.test(output)) return join(output ?? '.', name);
  if (basename(output) !== name)
    throw new PlaygraphError(
      `AWX would not read ${basename(output)}. Give -o a folder, and the file is named ${name}.`,
    );
  return output;
}

/** The file's text with its own line ends, after making its folder. */
export function readExisting(path: string): string {
  try {
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(path) || !statSync(path).isFile()) return '';
    const bytes = readFileSync(path);
    const { text, problems } = decode(bytes);
    return problems.length > 0 ? (text ?? '\0') : bytes.toString('utf8');
  } catch (error) {
    throw new PlaygraphError(`Can't write ${path}: ${causeOf(error)}.`);
  }
}
