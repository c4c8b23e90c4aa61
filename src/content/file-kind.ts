import { basename } from 'node:path';
import { problem } from '../base/diagnostics.js';
import type { Text } from '../base/text.js';
import type { Workspace } from '../source/workspace.js';
import type { Document } from '../yaml/parse.js';
import { asMapping, Sequence, type Value } from '../yaml/values.js';
import { folderKindOf } from './kind-from-place.js';
import {
  couldBeTasks,
  isListOfData,
  isPlaybookShaped,
  isTaskListShaped,
  readsLikeAnsible,
  startsWithList,
  type KnowsModule,
} from './kind-from-shape.js';

export type FileKind = 'playbook' | 'tasks' | 'variables' | 'other';

interface YamlReader {
  readonly workspace: Workspace;
  document(path: string, read?: Text): Document;
  variables(path: string): unknown;
}

/** What a file is, by its place and shape. One that could be Ansible's but can't be read is reported. */
export function classifyFile(loader: YamlReader, path: string, knowsModule: KnowsModule): FileKind {
  const { workspace } = loader;
  const shapeOf = ({ value }: Document): FileKind => {
    if (isPlaybookShaped(value)) return 'playbook';
    return isTaskListShaped(value, knowsModule) ? 'tasks' : 'other';
  };
  const folder = folderKindOf(workspace, path);
  if (folder === 'variables') {
    // Some projects keep a playbook or a task list in a folder called vars.
    const shape = shapeOf(loader.document(path));
    if (shape === 'other') loader.variables(path);
    return shape === 'other' ? 'variables' : shape;
  }
  const read = workspace.files.read(path);
  const { text = '' } = read;
  const isList = startsWithList(text);
  const isBlank = !isList && !/^[ \t]*[^#\s-]|^[ \t]*-(?!--)/m.test(text);
  if (folder !== 'role-tasks' && !isBlank && !isList && !text.startsWith('$ANSIBLE_VAULT;')) return 'other';

  const document = loader.document(path, read);
  if (folder === 'role-tasks' && isList) {
    if (isPlaybookShaped(document.value)) return 'playbook';
    return !isMain(path) && isListOfData(document.value, knowsModule) ? 'other' : 'tasks';
  }
  if (folder === 'anywhere' && isRequirementList(path, document.value)) return 'other';
  const shape = shapeOf(document);
  if (shape !== 'other') return shape;
  if (folder === 'role-tasks') {
    // Roles often keep variables or manifests among their task files. One that is included is refused then.
    const isData = document.value && !isMain(path);
    return isData ? 'other' : 'tasks';
  }
  if (folder === 'tasks' && (document.value === undefined || couldBeTasks(document.value))) return 'tasks';
  if (folder === 'payload') return 'other';
  if (document.value === null) workspace.diagnostics.add(path, EMPTY_FILE);
  if (document.value === undefined) {
    // It can't be told whether this was Ansible's. A syntax error in text that looks like nothing of ours is not.
    const severity = readsLikeAnsible(read.text ?? workspace.files.head(path)) ? 'error' : 'warning';
    for (const found of document.problems) workspace.diagnostics.add(path, { ...found, severity });
  }
  return 'other';
}

const isMain = (path: string): boolean => /^main(\.|$)/.test(basename(path));

/** An old-style list of roles reads like tasks, above all one that has only `include` entries. */
function isRequirementList(path: string, value: Value | undefined): boolean {
  const keys = value instanceof Sequence ? value.items.flatMap((item) => [...(asMapping(item)?.keys() ?? [])]) : [];
  const isMarked = keys.includes('src') || (keys.length > 0 && /^requirements\./.test(basename(path)));
  return isMarked && keys.every((key) => /^(src|name|version|scm|include|path)$/.test(key));
}

export const EMPTY_FILE = problem('info', 'file-empty', null, 'This file is empty.');
