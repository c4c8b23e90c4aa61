// Finds files by their names in a text, for the ways of reading that no walk follows, such as a command line.
import { basename, dirname, extname } from 'node:path';
import { remember } from '../base/maps.js';
import { isWithin, upwards } from '../base/paths.js';
import type { Visit } from '../calls/visit.js';
import type { Files } from '../source/files.js';

interface Sought {
  readonly path: string;
  readonly name: string;
  /** Set if only this role's own content can mean the file by that name. */
  readonly role: string | undefined;
}

export class Mentions {
  readonly #sought: readonly Sought[];
  readonly #texts = new Map<string, string>();

  /**
   * @param roles The folders of all roles.
   * @param read The files that some visit is known to read.
   */
  constructor(
    private readonly files: Files,
    paths: readonly string[],
    roles: ReadonlySet<string>,
    read: ReadonlySet<string>,
  ) {
    this.#sought = paths.flatMap((path): Sought | [] => {
      const name = this.#nameOf(path);
      const role = [...upwards(dirname(path))].find((folder) => roles.has(folder));
      // Every role has these, so a text that names one says nothing of this one.
      if (/^(main|README|LICENSE)\b/.test(name)) return [];
      return { path, name, role: read.has(path) ? role : undefined };
    });
  }

  /** The files that are named in a file which a visit reads, where that name was not followed to another file. */
  in({ unit, calls, reads = [] }: Visit, file: string): string[] {
    const named = this.#sought.filter(
      ({ name, role }) => (role === undefined || isWithin(role, unit.path)) && hasName(this.textOf(file), name),
    );
    if (named.length === 0) return [];
    const followed = new Set([...reads, ...calls.map(({ call }) => call.target)].map(({ path }) => basename(path)));
    return named.filter(({ name }) => !followed.has(name)).map(({ path }) => path);
  }

  /** Without the lines that are only a comment. */
  textOf(path: string): string {
    return remember(this.#texts, path, () => (this.files.read(path).text ?? '').replace(/^\s*#.*/gm, ''));
  }

  /** A role that is gone was called by its folder's name, and a module by its own without the extension. */
  #nameOf(path: string): string {
    const isGone = (each: string): boolean => !this.files.kind(each);
    const role = [...upwards(dirname(path))].find((each) => basename(dirname(each)) === 'roles' && isGone(each));
    if (role) return basename(role);
    if (basename(dirname(path)) === 'library' && isGone(path)) return basename(path, extname(path));
    // A group's file often has the name of a playbook.
    return /(group|host)_vars\/.*/.exec(path)?.[0] ?? basename(path);
  }
}

function hasName(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const after = text.slice(at + name.length, at + name.length + 2);
    if (!/[\w.-]/.test(text[at - 1] ?? '') && !/^\.?[\w-]/.test(after)) return true;
  }
  return false;
}
