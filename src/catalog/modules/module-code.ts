import { basename, join } from 'node:path';
import { remember, unique } from '../../base/maps.js';
import type { Files } from '../../source/files.js';
import type { CollectionSet } from '../collection-set.js';
import { readPowerShell } from './powershell-code.js';
import type { Code } from './python-code.js';

/** A module's own code with all that it takes from `module_utils`. */
export interface ModuleCode {
  readonly language: 'python' | 'powershell' | 'other';
  /** The module's file, and an action plugin of its name. */
  readonly own: readonly Code[];
  readonly utilities: readonly Code[];
  /** The files of both, in that order. */
  readonly paths: readonly string[];
  /** What those import from elsewhere: Python's own modules, ansible-core's, other packages, and whatever was not found. */
  readonly imports: readonly string[];
}

const MOST_FILES = 150;

/** Reads each file once, however many modules share it. */
export class CodeReader {
  readonly #files = new Map<string, Code>();

  constructor(
    private readonly files: Files,
    private readonly python: (source: string) => Code,
  ) {}

  of(path: string, collections: CollectionSet): ModuleCode {
    const language = this.#languageOf(path);
    const name = basename(path).replace(/\.\w+$/, '');
    const actions = ['action', 'action_plugins'].map((folder) => join(path, '..', '..', folder, `${name}.py`));
    const own = unique([...(language === 'other' ? [] : [path]), ...actions.filter((each) => this.files.isFile(each))]);
    const [reached, imports] = [new Set(own), new Set<string>()];
    for (const file of reached) {
      for (const imported of this.#read(file).imports) {
        const found = reached.size < MOST_FILES ? this.#find(imported, file, collections) : undefined;
        if (found === undefined) imports.add(imported);
        else reached.add(found);
      }
    }
    const all = [...reached].map((file) => this.#read(file));
    return {
      language,
      own: all.slice(0, own.length),
      utilities: all.slice(own.length),
      paths: [...reached],
      imports: [...imports],
    };
  }

  #languageOf(path: string): ModuleCode['language'] {
    if (path.endsWith('.ps1')) return 'powershell';
    return path.endsWith('.py') || /^#!.*python/.test(this.files.head(path)) ? 'python' : 'other';
  }

  #read(path: string): Code {
    return remember(this.#files, this.files.realPath(path), () =>
      (/\.psm?1$/.test(path) ? readPowerShell : this.python)(this.files.read(path).text ?? ''),
    );
  }

  /** The file of a collection or a `module_utils` folder that an import names. Its last parts may be names within that file. */
  #find(imported: string, from: string, collections: CollectionSet): string | undefined {
    const dots = /^\.*/.exec(imported)?.[0].length ?? 0;
    const parts = imported.slice(dots).split('.');
    let folders: string[] = [];
    if (dots > 0) {
      // An import can't climb out of its collection.
      const folder = join(from, ...Array<string>(dots).fill('..'));
      folders = /[/\\](plugins|module_utils)([/\\]|$)/.test(folder) ? [folder] : [];
    } else if (parts[0] === 'ansible_collections') {
      const home = collections.get(parts.splice(0, 3).slice(1).join('.'));
      folders = home ? [home.path] : [];
    } else if (imported.startsWith('ansible.module_utils.')) {
      // Those of a role, then those beside the playbook that has the role.
      parts.splice(0, 2);
      const isInRole = basename(join(from, '..', '..', '..')) === 'roles';
      folders = [join(from, '..', '..'), ...(isInRole ? [join(from, '..', '..', '..', '..')] : [])].map((up) =>
        join(up, 'module_utils'),
      );
    }
    for (const folder of folders) {
      for (let length = parts.length; length >= Math.max(parts.length - 1, dots > 0 ? 0 : 1); length--) {
        const stem = join(folder, ...parts.slice(0, length));
        const found = [`${stem}.py`, `${stem}.psm1`, join(stem, '__init__.py')].find((each) => this.files.isFile(each));
        if (found) return found;
      }
    }
    return undefined;
  }
}
