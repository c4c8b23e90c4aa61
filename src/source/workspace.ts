import { Diagnostics, problem } from '../base/diagnostics.js';
import { remember } from '../base/maps.js';
import { isWithin, posixRelative, upwards } from '../base/paths.js';
import { excluderOf } from './exclude-globs.js';
import type { Files } from './files.js';
import type { Source } from './open.js';

/** A source with what every stage needs to read it: its files, their names in reports, and a place for problems. */
export class Workspace {
  readonly diagnostics = new Diagnostics((path) => this.label(path));
  readonly #names = new Map<string, string>();
  readonly #labels = new Map<string, string>();
  readonly #excludes: ((label: string) => boolean) | undefined;

  constructor(
    readonly source: Source,
    readonly files: Files,
    exclude: readonly string[] = [],
  ) {
    this.#excludes = exclude.length > 0 ? excluderOf(exclude) : undefined;
    for (const { path, code, message } of source.notes ?? [])
      this.diagnostics.add(path, problem('warning', code, null, message));
  }

  /** Gives a folder outside the source a name, so that no report holds a path of this machine. */
  name(folder: string, name: string): void {
    for (const path of [folder, this.files.realPath(folder)]) {
      if (!this.#names.has(path) && !isWithin(path, this.source.root)) this.#names.set(path, name);
    }
  }

  /** A path as reports show it. */
  label(path: string): string {
    return remember(this.#labels, path, () => {
      if (!this.contains(path)) {
        for (const folder of upwards(path)) {
          const name = this.#names.get(folder);
          if (name) return folder === path ? name : `${name}/${posixRelative(folder, path)}`;
        }
      }
      return posixRelative(this.source.root, path);
    });
  }

  contains(path: string): boolean {
    return isWithin(this.source.root, path);
  }

  /** Whether a path starts in the project, or in an installed collection or role. */
  holds(path: string): boolean {
    return isWithin(this.source.home, path) || this.#isInstalled(path);
  }

  /** One path for a file however it is reached. A link out of the source keeps its place in the source. */
  identity(path: string): string {
    const real = this.files.realPath(path);
    return real !== path && this.contains(path) && !this.contains(real) ? path : real;
  }

  /**
   * Whether a path may be followed. From a fetched source that is only what lies in it; from elsewhere, and for a role
   * or playbook looked up by name, also what lies in an installed collection or role.
   */
  permits(path: string, from?: string): boolean {
    const { boundary } = this.source;
    if (boundary === undefined || isWithin(boundary, path)) return true;
    return !(from !== undefined && isWithin(boundary, from)) && this.#isInstalled(path);
  }

  reportOutside(path: string, line: number | null, written: string): void {
    this.diagnostics.add(
      path,
      problem('warning', 'outside-source', line, `"${written}" leads outside the source, and was not followed.`),
    );
  }

  get hasExclusions(): boolean {
    return this.#excludes !== undefined;
  }

  isExcluded(path: string): boolean {
    return this.#excludes !== undefined && this.contains(path) && this.#excludes(this.label(path));
  }

  #isInstalled(path: string): boolean {
    return [...upwards(path)].some((folder) => this.#names.has(folder));
  }
}
