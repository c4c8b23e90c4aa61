// What a requirement stands for today, so that the cache is used only while that is so.
import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { devNull } from 'node:os';
import { isAbsolute, join } from 'node:path';
import type { JsonObject } from '../../base/json.js';
import { noteRead } from '../../base/reads.js';
import type { Scratch } from '../../base/scratch-folders.js';
import { runGit } from '../../source/git-process.js';
import type { Environment } from '../ansible-cfg.js';
import { PLACE_KEYS } from './requirement-places.js';

const LS_REMOTE_MS = 20_000;

/** A digest of a file's content, or of all that a folder holds apart from git's own files and the cache. */
export function digestOfPath(path: string, cache: string): string {
  const hash = createHash('sha256');
  const add = (each: string, name: string): void => {
    const stats = lstatSync(each, { throwIfNoEntry: false });
    noteRead(stats?.isDirectory() ? 'listing' : 'content', each);
    hash.update(`${name}\0${stats?.isFile() && stats.size}\0`);
    if (stats?.isSymbolicLink()) hash.update(readlinkSync(each));
    if (stats?.isDirectory()) {
      const children = readdirSync(each).filter((child) => child !== '.git' && join(each, child) !== cache);
      for (const child of children.sort()) add(join(each, child), `${name}/${child}`);
    } else if (stats && existsSync(each) && statSync(each).isFile()) hash.update(readFileSync(each));
  };
  add(realpathSync(path), '');
  return hash.digest('hex');
}

/** The URL and ref of a requirement that comes from git. */
function gitSourceOf({ name, src, source, type, scm, version }: JsonObject): { url: string; ref: string } | undefined {
  const written = [src, source, name].find((each) => typeof each === 'string' && /[/:]/.test(each));
  if (typeof written !== 'string' || !(type === 'git' || scm === 'git' || /^git[+@]|\.git([#,/]|$)/.test(written)))
    return undefined;
  const [place = '', inline] = written.split(',');
  const ref = inline ?? (typeof version === 'string' && !/^\*?$/.test(version) ? version : 'HEAD');
  return { url: place.replace(/^git\+|#.*/g, ''), ref };
}

/**
 * Text that changes when the requirement means other content. Undefined when that can't be told: for a range of
 * versions, a plain URL, or a git server that does not answer.
 */
export async function stateOf(entry: JsonObject, git: Environment, scratch: Scratch): Promise<string | undefined> {
  const source = gitSourceOf(entry);
  const { version } = entry;
  if (!source) {
    // A path is in the cache's key by its content, and a built collection's name holds its version.
    const places = PLACE_KEYS.map((key) => entry[key]).filter((each) => typeof each === 'string');
    const isFixed = places.some((each) => isAbsolute(each) || /-\d+\.\d+\.\d+[^/]*\.tar\.gz$/.test(each));
    return isFixed || (typeof version === 'string' && /^(==|v)?\d[\w.+-]*$/.test(version)) ? '' : undefined;
  }
  if (/^[\da-f]{7,64}$/.test(source.ref)) return '';
  noteRead('remote', '');
  const args = [`--git-dir=${devNull}`, 'ls-remote', '--', source.url, source.ref];
  return scratch.waitFor((signal) =>
    runGit(args, { environment: git, signal, silenceMs: LS_REMOTE_MS }).catch(() => undefined),
  );
}
