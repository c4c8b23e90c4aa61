import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { causeOf, PlaygraphError } from './errors.js';
import type { Files } from './files.js';
import { isWithin, upwards } from './paths.js';

/** YAML given as a string rather than a file. */
export interface TextSource {
  readonly text: string | Uint8Array;
  /** The file name to show. By default `<text>`. */
  readonly name?: string;
  /** Where its includes, roles and `ansible.cfg` are looked up. By default nowhere. */
  readonly directory?: string;
}

/** What was scanned, as the reports give it. */
export interface SourceInfo {
  readonly kind: 'directory' | 'file' | 'text';
  readonly location: string;
  readonly commit: string | null;
}

export interface Source {
  readonly info: SourceInfo;
  /** The folder that reported paths are relative to. */
  readonly root: string;
  /** The folder that Ansible would be run from. It lies above `root` for one file deep in a project. */
  readonly home: string;
  /** The only file to start from, when the source is not a whole folder. */
  readonly file?: string;
}

export function openSource(input: string | TextSource, files: Files): Source {
  if (typeof input !== 'string') return openText(input, files);
  const path = resolve(input);
  let isFolder: boolean;
  try {
    isFolder = statSync(path).isDirectory();
  } catch (error) {
    throw new PlaygraphError(`Can't read ${input}: ${causeOf(error)}. Give a folder, a playbook or a task file.`);
  }
  const root = files.realPath(isFolder ? path : dirname(path));
  if (isFolder) return { info: { kind: 'directory', location: input, commit: null }, root, home: root };
  const info = { kind: 'file', location: input, commit: null } as const;
  return { info, root, home: homeOf(root, files), file: join(root, basename(path)) };
}

function openText({ text, name = '<text>', directory }: TextSource, files: Files): Source {
  const root = directory === undefined ? resolve('/<text>') : files.realPath(resolve(directory));
  const file = resolve(root, name);
  files.mount(file, Buffer.from(text));
  return { info: { kind: 'text', location: name, commit: null }, root, home: root, file };
}

/** The nearest folder that marks a project, searched only within the file's repository or the working directory. */
function homeOf(folder: string, files: Files): string {
  const cwd = files.realPath(process.cwd());
  const repository = [...upwards(folder)].find((above) => files.kind(join(above, '.git')));
  const top = repository ?? (isWithin(cwd, folder) ? cwd : folder);
  const marksProject = (above: string): boolean =>
    ['ansible.cfg', 'galaxy.yml', '.playgraph.yml', join('collections', 'ansible_collections')].some((mark) =>
      files.kind(join(above, mark)),
    );
  return [...upwards(folder, top)].find(marksProject) ?? repository ?? folder;
}
