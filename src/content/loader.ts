import { basename } from 'node:path';
import { problem } from '../base/diagnostics.js';
import { Lines } from '../base/lines.js';
import { remember } from '../base/maps.js';
import type { Text } from '../base/text.js';
import type { Workspace } from '../source/workspace.js';
import { parseText, type Document } from '../yaml/parse.js';
import { asMapping, type Mapping } from '../yaml/values.js';
import { classifyFile, EMPTY_FILE, type FileKind } from './file-kind.js';
import { isFilled } from './keywords.js';
import { isPlaybookShaped, type KnowsModule } from './kind-from-shape.js';
import { ContentParser } from './parse.js';
import type { Playbook, TaskFile } from './playbook.js';
import type { Role } from './role.js';
import { roleFile, roleVariableFiles } from './role-layout.js';

/** Reads each file at most once, and gives it as a playbook, a task file, a role or variables. */
export class ContentLoader {
  readonly #documents = new Map<string, Document>();
  readonly #lines = new Map<string, Lines>();
  readonly #kinds = new Map<string, FileKind>();
  readonly #playbooks = new Map<string, Playbook>();
  readonly #taskFiles = new Map<string, TaskFile>();
  readonly #roles = new Map<string, Role>();
  readonly #mains = { tasks: new Map<Role, TaskFile | undefined>(), handlers: new Map<Role, TaskFile | undefined>() };

  constructor(
    readonly workspace: Workspace,
    private readonly knowsModule: KnowsModule,
  ) {}

  kindOf(given: string): FileKind {
    const known = this.#kinds.get(given);
    if (known) return known;
    const path = this.workspace.identity(given);
    return remember(this.#kinds, path, () => classifyFile(this, path, this.knowsModule));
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
      return {
        type: 'taskfile',
        id: `taskfile:${label}`,
        path,
        text,
        steps: holdsPlays || !isFilled(value) ? [] : reader.steps(value, 1),
      };
    });
  }

  role(given: string): Role {
    const { workspace } = this;
    return this.#load(this.#roles, given, (path, _, label) => {
      const file = roleFile(workspace.files, path, 'meta');
      const metadata = file === undefined ? undefined : this.variables(file);
      const dependencies =
        file && metadata && isFilled(metadata.get('dependencies'))
          ? new ContentParser(workspace, file).roleEntries(metadata, 'dependencies')
          : [];
      return { type: 'role', id: `role:${label}`, path, name: basename(path), metadata, dependencies };
    });
  }

  /** A role's `main` file of tasks or handlers, unless it has none or that is excluded. */
  mainOf(role: Role, folder: 'tasks' | 'handlers'): TaskFile | undefined {
    return remember(this.#mains[folder], role, () => {
      const path = roleFile(this.workspace.files, role.path, folder);
      return path === undefined || this.workspace.isExcluded(path) ? undefined : this.taskFile(path);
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

  /** `read` spares a second reading of the file. */
  document(path: string, read?: Text): Document {
    const { files } = this.workspace;
    return remember(this.#documents, path, () => parseText(read ?? files.read(path), files.limits));
  }

  /** A file's text, without parsing it for that. */
  text(path: string): string {
    return this.#documents.get(path)?.text ?? this.workspace.files.read(path).text ?? '';
  }

  lines(path: string): Lines {
    return remember(this.#lines, path, () => new Lines(this.document(path).text));
  }

  #load<T>(cache: Map<string, T>, given: string, make: (path: string, reader: ContentParser, label: string) => T): T {
    const { workspace } = this;
    const known = cache.get(given);
    if (known) return known;
    const path = workspace.identity(given);
    return remember(cache, path, () => make(path, new ContentParser(workspace, path), workspace.label(path)));
  }

  #reported(path: string): Document {
    const document = this.document(path);
    for (const found of document.problems) this.workspace.diagnostics.add(path, found);
    if (document.value === null) this.workspace.diagnostics.add(path, EMPTY_FILE);
    return document;
  }
}
