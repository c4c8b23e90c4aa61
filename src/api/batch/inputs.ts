// What a source's scan read, so that a later run keeps the result only while all of that is the same.
import { createHash } from 'node:crypto';
import { existsSync, closeSync, openSync, readdirSync, readlinkSync, readSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, parse, relative, resolve } from 'node:path';
import { DEFAULT_LIMITS } from '../../base/limits.js';
import { remember } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { packagePath } from '../../base/package.js';
import { isWithin, posixRelative, upwards } from '../../base/paths.js';
import { isLink } from '../../base/file-changes.js';
import { observeReads, type Access } from '../../base/reads.js';
import { realPathOf } from '../../base/real-path.js';
import { isScratch } from '../../base/scratch-folders.js';
import { pythonPath } from '../../catalog/python-paths.js';
import { PROJECT } from '../../project/options/table.js';
import { Files } from '../../source/files.js';
import { looksLikeUrl } from '../../source/git-url.js';
import { digestOf } from '../../source/source-list.js';
import type { SourceOptions } from '../options.js';

export const INPUTS_FILE = 'inputs.json';

/** A read by the number of a base and the path from there, so that no result holds a path of this machine. */
type Read = readonly [access: Access | 'absent', base: number, path: string];

/** A source's `inputs.json`. */
export interface Inputs {
  readonly format: 'playgraph-inputs';
  readonly version: 1;
  /** A digest of `InputContext.setting`, and of what each read gave. */
  readonly digest: string;
  readonly reads: readonly Read[];
}

/** What it takes to record a scan's inputs, or to check them. */
export interface InputContext {
  /** The real paths that the call names. */
  readonly bases: readonly string[];
  /** The real path of the run's output, which may lie within a source. */
  readonly output: string;
  /** A digest of playgraph itself, and of the environment variables that a scan heeds. */
  readonly setting: string;
}

/** As much as `Files` looks at to tell a file's kind. */
const START_BYTES = 2 ** 18;
const OF_A_RUN = /^(results|counted-jobs|nodes\.csv|report\.(html|md)|summary\.json|\.(lock|partial)-.*)$/;

/** Runs a scan, and gives what it read too. Each state is taken just before the read, so no later edit is missed. */
export async function recordInputs<T>(context: InputContext, scan: () => Promise<T>): Promise<[T, Inputs]> {
  const states = new Map<string, readonly [Read, string]>();
  observeReads((asked, given) => {
    if (asked === 'data' || isPassedOver(resolve(given), context.output)) return;
    const absent = asked === 'remote' ? undefined : absentEntryOn(resolve(given));
    const [access, path] = absent === undefined ? [asked, resolve(given)] : (['absent', absent] as const);
    remember(states, `${access} ${path}`, (): [Read, string] => [
      access === 'remote' ? [access, 0, ''] : [access, ...placeOf(path, context.bases)],
      stateOf(access, path, context.output),
    ]);
  });
  try {
    const result = await scan();
    const sorted = [...states.values()].sort(([a], [b]) => compareText(a.join(), b.join()));
    const digest = digestOf([context.setting, sorted.map(([, state]) => state)]);
    return [result, { format: 'playgraph-inputs', version: 1, digest, reads: sorted.map(([read]) => read) }];
  } finally {
    observeReads(undefined);
  }
}

/** The inputs of one run. What several sources share, such as collections, is looked at once. */
export class CurrentInputs {
  readonly #states = new Map<string, string>();
  #setting: string | undefined;

  constructor(
    private readonly output: string,
    private readonly options: SourceOptions,
  ) {}

  contextOf(source: string | undefined): InputContext {
    const paths = Object.entries(PROJECT).filter(([, { type }]) => type === 'path' || type === 'paths');
    const named = [
      source === undefined || looksLikeUrl(source) ? undefined : source,
      ...paths.flatMap<unknown>(([key]) => this.options[key as keyof SourceOptions]),
      ...(this.options.extraVars ?? []).filter((each) => each.startsWith('@')).map((each) => each.slice(1)),
    ];
    const bases = [...named.filter((path) => typeof path === 'string'), homedir(), parse(process.cwd()).root];
    this.#setting ??= digestOf([digestOfProgram(), this.options.isolated ? null : machineSettings()]);
    return { bases: bases.map(realPathOf), output: realPathOf(this.output), setting: this.#setting };
  }

  /** Whether a scan of the source would read just what this one did. */
  match(source: string | undefined, { digest, reads }: Inputs): boolean {
    if (this.options.install && this.options.refresh) return false;
    if (!areRepeatable(reads)) return false;
    const { bases, output, setting } = this.contextOf(source);
    const states = reads.map(([access, base, path]) => this.#stateOf(access, resolve(bases[base] ?? '', path), output));
    return digest === digestOf([setting, states]);
  }

  digestOfArchive(path: string): string {
    return this.#stateOf('content', resolve(path), this.output);
  }

  /** A digest of a file, or of all the files in a folder but git's and this run's own. */
  digestOfTree(given: string): string {
    const output = realPathOf(this.output);
    const digestAt = (path: string, isFolder: boolean): string =>
      isFolder
        ? digestOf(
            readdirSync(path, { withFileTypes: true })
              .filter(({ name }) => name !== '.git' && !isPassedOver(join(path, name), output))
              .filter(({ name }) => join(path, name) !== output)
              .sort((a, b) => compareText(a.name, b.name))
              .map((entry) => [entry.name, digestAt(join(path, entry.name), entry.isDirectory())]),
          )
        : this.#stateOf('content', path, output);
    const path = realPathOf(resolve(given));
    return remember(this.#states, `tree ${path}`, () => digestAt(path, statSync(path).isDirectory()));
  }

  #stateOf(access: Read[0], path: string, output: string): string {
    return remember(this.#states, `${access} ${path}`, () => stateOf(access, path, output));
  }
}

/** The URL of a git requirement may hold a password, so it is not stored, and its server can't be asked again. */
function areRepeatable(reads: unknown): boolean {
  return (
    Array.isArray(reads) &&
    reads.every((read) => Array.isArray(read) && read[0] !== 'remote' && typeof read[2] === 'string')
  );
}

/** What was cloned or unpacked is gone by the next run, and its commit or archive stands for it. */
function isPassedOver(path: string, output: string): boolean {
  if (isScratch(path)) return true;
  return isWithin(output, path) && OF_A_RUN.test(posixRelative(output, path).split('/')[0] ?? '');
}

/** The base from which the way to a path is shortest, and that way. */
function placeOf(path: string, bases: readonly string[]): [base: number, path: string] {
  const ways = bases.map((base) => posixRelative(base, path));
  const lengths = ways.map((way) => (way === '.' ? 0 : way.split('/').length));
  const base = lengths.indexOf(Math.min(...lengths));
  return [base, ways[base] ?? path];
}

/**
 * A name that was looked for in vain comes from a task, and may hold a password. So the first missing step of its path is
 * stored as a checksum, which is too short to test a guess against.
 */
function absentEntryOn(path: string): string | undefined {
  const missing = [...upwards(path)].findLast((each) => !existsSync(each) && !isLink(each));
  return missing && join(dirname(missing), checksumOf(basename(missing)));
}

const checksumOf = (name: string): string => digestOf(name.toLowerCase()).slice(-3);

function stateOf(access: Read[0], path: string, output: string): string {
  try {
    if (access === 'absent')
      return digestOf(
        readdirSync(dirname(path))
          .filter((name) => checksumOf(name) === basename(path) && !isPassedOver(join(dirname(path), name), output))
          .sort(compareText),
      );
    const stats = statSync(path);
    if (access === 'listing') return digestOf(listingOf(path, output));
    if (access === 'kind' || !stats.isFile())
      return `${stats.isFile()} ${stats.isDirectory()} ${relative(path, realPathOf(path))}`;
    return digestOfFile(path, access === 'start' ? START_BYTES : Infinity);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code ?? 'unreadable';
  }
}

function listingOf(folder: string, output: string): unknown[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !isPassedOver(join(folder, name), output))
    .sort((a, b) => compareText(a.name, b.name))
    .map((entry) => [entry.name, entry.isSymbolicLink() ? readlinkSync(join(folder, entry.name)) : entry.isFile()]);
}

const PIECE = Buffer.allocUnsafeSlow(START_BYTES);

/** An archive may be larger than a buffer can be, so this reads in pieces. */
function digestOfFile(path: string, mostBytes: number): string {
  const [file, hash] = [openSync(path, 'r'), createHash('sha256')];
  try {
    for (let length = 0, read = -1; read !== 0 && length < mostBytes; length += read) {
      read = readSync(file, PIECE);
      hash.update(PIECE.subarray(0, read));
    }
    return hash.digest('hex');
  } finally {
    closeSync(file);
  }
}

/** Builds from a clone share a version number, so the code and its data are what tells one playgraph from another. */
function digestOfProgram(): string {
  const folder = packagePath('dist');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(js|json|ya?ml)$/.test(name),
  );
  return digestOf(['../package.json', ...names.sort()].map((name) => digestOfFile(join(folder, name), Infinity)));
}

function machineSettings(): unknown {
  const variables = Object.entries(process.env).filter(([name]) => /^ANSIBLE_(?!.*(TOKEN|PASS))/.test(name));
  return [variables.sort(), pythonPath(new Files(DEFAULT_LIMITS), process.env)];
}
