import { basename } from 'node:path';
import { problem } from '../base/diagnostics.js';
import { remember } from '../base/maps.js';
import type { Workspace } from '../source/workspace.js';
import { parseText, readYaml, type Document } from '../yaml/parse.js';
import { asMapping, type Mapping } from '../yaml/values.js';
import { placeOf } from './file-place.js';
import {
  couldBeTasks,
  isPlaybookShaped,
  isTaskListShaped,
  readsLikeAnsible,
  startsWithList,
  type KnowsModule,
} from './file-shape.js';
import { ContentParser } from './parse.js';
import type { Playbook, TaskFile } from './playbook.js';
import { roleFile, roleVariableFiles } from './role-layout.js';
import type { Role } from './role.js';

export type FileKind = 'playbook' | 'tasks' | 'variables' | 'other';

/** Reads each file at most once, and gives it as a playbook, a task file, a role or variables. */
export class ContentLoader {
  readonly #documents = new Map<string, Document>();
  readonly #kinds = new Map<string, FileKind>();
  readonly #playbooks = new Map<string, Playbook>();
  readonly #taskFiles = new Map<string, TaskFile>();
  readonly #roles = new Map<string, Role>();

  constructor(
    readonly workspace: Workspace,
    private readonly knowsModule: KnowsModule,
  ) {}

  /** What a file is, by its place and shape. A file that could be Ansible's but can't be read is reported. */
  kindOf(given: string): FileKind {
    const path = this.workspace.identity(given);
    return remember(this.#kinds, path, () => this.#classify(path));
  }

  playbook(given: string): Playbook {
    return this.#load(this.#playbooks, given, (path, reader, label) => {
      const { value, text } = this.#reported(path);
      return { type: 'playbook', id: `playbook:${label}`, path, text, entries: reader.playbookEntries(value) };
    });
  }

  taskFile(given: string): TaskFile {
    return this.#load(this.#taskFiles, given, (path, reader, label) => {
      const { value, text } = this.#reported(path);
      const holdsPlays = isPlaybookShaped(value);
      const message = 'This playbook is loaded as a task file, which Ansible refuses. Use import_playbook.';
      if (holdsPlays) this.workspace.diagnostics.add(path, problem('error', 'invalid-structure', 1, message));
      return { type: 'taskfile', id: `taskfile:${label}`, path, text, steps: holdsPlays ? [] : reader.steps(value, 1) };
    });
  }

  role(given: string): Role {
    const { workspace } = this;
    return this.#load(this.#roles, given, (path, _, label) => {
      const file = roleFile(workspace.files, path, 'meta');
      const metadata = file === undefined ? undefined : this.variables(file);
      const dependencies =
        file && metadata ? new ContentParser(workspace, file).roleEntries(metadata, 'dependencies') : [];
      return { type: 'role', id: `role:${label}`, path, name: basename(path), metadata, dependencies };
    });
  }

  /** A role's `defaults` and `vars`, by file in loading order. */
  roleVariables(role: Role): Record<'defaults' | 'vars', { path: string; data: Mapping }[]> {
    const read = (folder: 'defaults' | 'vars'): { path: string; data: Mapping }[] =>
      roleVariableFiles(this.workspace.files, role.path, folder).flatMap((path) => {
        const data = this.workspace.isExcluded(path) ? undefined : this.variables(path);
        return data ? { path, data } : [];
      });
    return { defaults: read('defaults'), vars: read('vars') };
  }

  /** A file that holds one mapping: variables or metadata. Encrypting such a file is normal, and hides no task. */
  variables(path: string): Mapping | undefined {
    const { value, problems } = this.document(path);
    for (const found of problems) {
      this.workspace.diagnostics.add(path, found.code === 'file-vault' ? { ...found, severity: 'info' } : found);
    }
    return asMapping(value);
  }

  document(path: string): Document {
    return remember(this.#documents, path, () => readYaml(this.workspace.files, path));
  }

  #load<T>(cache: Map<string, T>, given: string, make: (path: string, reader: ContentParser, label: string) => T): T {
    const { workspace } = this;
    const path = workspace.identity(given);
    return remember(cache, path, () => make(path, new ContentParser(workspace, path), workspace.label(path)));
  }

  #reported(path: string): Document {
    const document = this.document(path);
    for (const found of document.problems) this.workspace.diagnostics.add(path, found);
    if (document.value === null) this.#reportEmpty(path);
    return document;
  }

  #reportEmpty(path: string): void {
    this.workspace.diagnostics.add(path, problem('info', 'file-empty', null, 'This file is empty.'));
  }

  #classify(path: string): FileKind {
    const { files, diagnostics } = this.workspace;
    const place = placeOf(this.workspace, path);
    if (place === 'variables') {
      // Some projects keep a playbook or a task list in a folder called vars.
      const shape = this.#shapeOf(this.document(path));
      if (shape === 'other') this.variables(path);
      return shape === 'other' ? 'variables' : shape;
    }
    const read = files.read(path);
    const { text = '' } = read;
    const isList = startsWithList(text);
    const isBlank = !isList && !/^[ \t]*[^#\s-]|^[ \t]*-(?!--)/m.test(text);
    if (place !== 'role-tasks' && !isBlank && !isList && !text.startsWith('$ANSIBLE_VAULT;')) return 'other';

    const document = remember(this.#documents, path, () => parseText(read, files.limits));
    if (place === 'role-tasks' && isList) return isPlaybookShaped(document.value) ? 'playbook' : 'tasks';
    const shape = this.#shapeOf(document);
    if (shape !== 'other') return shape;
    if (place === 'role-tasks') {
      // Roles often keep variables or manifests among their task files. One that is included is refused then.
      const isData = document.value && !/^main(\.|$)/.test(basename(path));
      return isData ? 'other' : 'tasks';
    }
    if (place === 'tasks' && (document.value === undefined || couldBeTasks(document.value))) return 'tasks';
    if (place === 'payload') return 'other';
    if (document.value === null) this.#reportEmpty(path);
    if (document.value === undefined) {
      // It can't be told whether this was Ansible's. A syntax error in text that looks like nothing of ours is not.
      const severity = readsLikeAnsible(text) ? 'error' : 'warning';
      for (const found of document.problems) diagnostics.add(path, { ...found, severity });
    }
    return 'other';
  }

  #shapeOf({ value }: Document): FileKind {
    if (isPlaybookShaped(value)) return 'playbook';
    return isTaskListShaped(value, this.knowsModule) ? 'tasks' : 'other';
  }
}
