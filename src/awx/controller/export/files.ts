import { basename, dirname, join, relative, resolve } from 'node:path';
import type { Problem } from '../../../base/diagnostics.js';
import { PlaygraphError } from '../../../base/errors.js';
import { remember, unique } from '../../../base/maps.js';
import { isWithin, upwards } from '../../../base/paths.js';
import type { Files } from '../../../source/files.js';
import type { Value } from '../../../yaml/values.js';
import { documentsOf } from './documents.js';

/** Content that is installed beside a configuration has examples of its own. */
const NOT_CONFIGURATION = /^(\..*|ansible_collections|node_modules|package-lock\.json)$/;
const EXAMPLES_OF_ROLE = /^(tests?|molecule|examples?)$/;
const MAY_BE_YAML = /\.(ya?ml|json)$|(group|host)_vars\/([^/]+\/)*[^./]+$/i;
const MAY_DEFINE_TEMPLATES = /job_template|(controller|tower)_templates|\bplaybook["']?:/;

/** The files of the configuration as code, by real path. What can't be read is told to `note`. */
export class ExportFiles {
  /** Those that were given, or are in a folder that was. */
  readonly listed = new Set<string>();
  /** Those of them that are under a `roles` folder, whose variables count only when a play loads them. */
  readonly ofRoles = new Set<string>();
  /** The folders that nothing may lead out of, each as the user named it. That of a single file is one. */
  readonly #roots = new Map<string, string>();
  readonly #folders = new Set<string>();
  readonly #names = new Map<string, string>();
  readonly #documents = new Map<string, Value[]>();
  readonly #onlyFile: string | undefined;

  constructor(
    given: readonly string[],
    readonly disk: Files,
    private readonly note: (message: string) => void,
  ) {
    for (const name of given) {
      if (!disk.kind(resolve(name)))
        throw new PlaygraphError(
          `--export ${name} was not found. Give what awx export wrote, or a file or folder of variables or playbooks.`,
        );
      const folder = disk.isFolder(resolve(name)) ? name : dirname(name);
      this.#roots.set(disk.realPath(resolve(folder)), folder);
      this.#list(name, true, false);
    }
    const [first = ''] = given;
    this.#onlyFile = given.length === 1 && this.#folders.size === 0 ? disk.realPath(resolve(first)) : undefined;
  }

  documents(path: string): readonly Value[] {
    return remember(this.#documents, path, () => this.#read(path));
  }

  /** A file, or a line of it, as the user would name it. */
  placeOf(path: string, line?: number | null): string {
    const root = this.#rootOf(path) ?? '';
    const name = this.#names.get(path) ?? join(this.#roots.get(root) ?? '', relative(root, path));
    return line ? `${name}:${line}` : name;
  }

  /** The real path, if there is such a file or folder and it is part of the export. */
  inside(path: string): string | undefined {
    const real = this.disk.realPath(path);
    return this.#rootOf(real) && this.disk.kind(real) ? real : undefined;
  }

  /** Whether a path lies in a folder of which every file is read. */
  isInListedFolder(path: string): boolean {
    return [...upwards(dirname(path))].some((folder) => this.#folders.has(folder));
  }

  /** A file's folder and those above it, as far as the export reaches. */
  foldersAbove(path: string): string[] {
    return [...upwards(dirname(path), this.#rootOf(path) ?? dirname(path))];
  }

  get roots(): string[] {
    return [...this.#roots.keys()];
  }

  #rootOf(path: string): string | undefined {
    return this.roots.find((root) => isWithin(root, path));
  }

  #list(name: string, isGiven: boolean, isOfRole: boolean): void {
    const path = this.disk.realPath(resolve(name));
    if (!this.disk.isFolder(path)) {
      if (!isGiven && (this.listed.has(path) || !MAY_BE_YAML.test(path))) return;
      this.listed.add(path);
      this.#names.set(path, name);
      if (isOfRole) this.ofRoles.add(path);
      else this.ofRoles.delete(path);
      return;
    }
    const isInstalled = isOfRole && this.disk.isFile(join(path, 'meta', '.galaxy_install_info'));
    if (isInstalled || (this.#folders.has(path) && !isGiven)) return;
    this.#folders.add(path);
    const failure = this.disk.listFailure(path);
    if (failure) this.note(`${name} can't be listed: ${failure}. Whatever it defines is missing.`);
    const holdsRoles = isOfRole || (!isGiven && basename(path) === 'roles');
    for (const each of this.disk.names(path))
      if (!NOT_CONFIGURATION.test(each) && !(isOfRole && EXAMPLES_OF_ROLE.test(each)))
        this.#list(join(name, each), false, holdsRoles);
  }

  #read(path: string): Value[] {
    const text = this.disk.read(path);
    const { documents, isSplit } = documentsOf(text, this.disk.limits);
    const mayDefine = MAY_DEFINE_TEMPLATES.test(text.text ?? '');
    const told = (problem: Problem | undefined): string => `${this.placeOf(path, problem?.line)}: ${problem?.message}`;
    if (isSplit && mayDefine)
      this.note(
        `${this.placeOf(path)}: Ansible refuses this file, since it has several YAML documents. All were read.`,
      );
    for (const { value, problems } of documents) {
      if (value !== undefined) {
        if (mayDefine) unique(problems.map(told)).forEach((message) => this.note(message));
        continue;
      }
      const message = told(problems.find(({ severity }) => severity === 'error') ?? problems[0]);
      if (path === this.#onlyFile && !isSplit) throw new PlaygraphError(message);
      if (mayDefine || !this.ofRoles.has(path)) this.note(`${message} Whatever it defines is missing.`);
    }
    return documents.flatMap(({ value }) => (value === undefined ? [] : [value]));
  }
}
