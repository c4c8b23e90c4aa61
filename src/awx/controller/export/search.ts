// Where the files are that a configuration's plays and lookups name.
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { unique } from '../../../base/maps.js';
import type { ExportFiles } from './files.js';

/** What stands for the variables that name a folder. They lead to files, but are no value that a job would get. */
export const FOLDER_MARKS: ReadonlyMap<string, string> = new Map([
  ['playbook_dir', '\0playbook_dir'],
  ['role_path', '\0role_path'],
]);

/** Where something is written. */
export interface Whereabouts {
  readonly file: string;
  readonly isOfVariables?: boolean;
  readonly role?: string;
  /** The playbook's folder. Undefined for a file that no play was seen to load. */
  readonly playbookFolder?: string;
}

export class ExportSearch {
  /** @param playbookFolders Those of all playbooks of the export, of which any may load a file. */
  constructor(
    readonly files: ExportFiles,
    private readonly playbookFolders: readonly string[],
  ) {}

  /**
   * What Ansible's `path_dwim_relative_stack` finds, if that is inside the export. Where the playbook is not known,
   * every folder that it may be in must lead to the same file.
   */
  find(name: string, subfolder: string, where: Whereabouts): string | undefined {
    const { file, playbookFolder } = where;
    const bases = playbookFolder ? [playbookFolder] : [...this.files.foldersAbove(file), ...this.playbookFolders];
    const found = unique(
      unique(bases).flatMap((base) => {
        // Ansible looks beside the task that reads a variable, and not beside the file that sets it.
        const reader = where.isOfVariables ? join(base, 'playbook') : file;
        const first = candidatesOf(name, subfolder, { ...where, file: reader, playbookFolder: base }).find((path) =>
          this.files.disk.kind(path),
        );
        return first === undefined ? [] : [this.files.inside(first)];
      }),
    );
    return found.length === 1 ? found[0] : undefined;
  }

  /** A role beside the playbook, or else in a `roles` folder above it, which `roles_path` commonly names. */
  role(name: string, where: Whereabouts): string | undefined {
    const { file, role, playbookFolder = dirname(file) } = where;
    const above = [playbookFolder, ...this.files.foldersAbove(file), ...this.files.roots];
    const folders = [...above.map((each) => join(each, 'roles')), ...(role ? [dirname(role)] : []), playbookFolder];
    return folders
      .map((folder) => this.files.inside(resolve(folder, withFolders(name, { ...where, playbookFolder }))))
      .find((path) => path !== undefined && this.files.disk.isFolder(path));
  }

  /** A role's file, which may be named without its extension. */
  inRole(role: string, folder: string, name = 'main'): string[] {
    const found = ['.yml', '.yaml', '.json', ''].map((end) => this.files.inside(join(role, folder, name + end)));
    return this.filesAt(found.find(Boolean));
  }

  /** The file itself, or the YAML files under a folder. */
  filesAt(path: string | undefined): string[] {
    if (path === undefined || !this.files.disk.isFolder(path)) return path === undefined ? [] : [path];
    return this.files.disk
      .under(path)
      .flatMap((each) => (/\.(ya?ml|json)$/.test(each) && this.files.inside(each)) || []);
  }

  /** Whether a name can only mean a file that is read in any case, or none. */
  staysInListedFolders(name: string | undefined, where: Whereabouts): boolean {
    const named = name === undefined ? where.file : resolve(dirname(where.file), withFolders(name, where));
    return this.files.isInListedFolder(named);
  }
}

function withFolders(name: string, { file, role, playbookFolder }: Whereabouts): string {
  return name
    .replaceAll('\0playbook_dir', () => playbookFolder ?? dirname(file))
    .replaceAll('\0role_path', () => role ?? dirname(file))
    .replaceAll('\0', '');
}

function candidatesOf(written: string, subfolder: string, where: Whereabouts & { playbookFolder: string }): string[] {
  const name = withFolders(written, where);
  if (isAbsolute(name)) return [resolve(name)];
  const folders = [...(where.role ? [where.role] : []), dirname(where.file), where.playbookFolder];
  return folders.flatMap((folder) => [resolve(folder, subfolder, name), resolve(folder, name)]);
}
