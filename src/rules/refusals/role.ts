import { join } from 'node:path';
import { isFilled } from '../../content/keywords.js';
import type { ContentLoader } from '../../content/loader.js';
import { roleFile, roleVariableFiles } from '../../content/role-layout.js';
import type { Role, RoleEntry } from '../../content/role.js';
import { Mapping } from '../../yaml/values.js';
import { keywordRefusals } from './keywords.js';
import type { Loading, Refusal } from './refusal.js';

export function entryRefusals(loading: Loading, { data, name, line }: RoleEntry): Refusal[] {
  if (data.size === 0 && name.includes(',')) return [{ line, key: name, what: "a comma in a role's name." }];
  // Any other key is a parameter of the role.
  return keywordRefusals(loading, 'role_entry', data, (key) => !loading.keywords.role_entry.has(key));
}

/** By file: what is refused in a role's metadata, defaults and vars. */
export function roleRefusals(loading: Loading, role: Role, loader: ContentLoader): [string, Refusal[]][] {
  const { workspace } = loader;
  // A collection with a stray meta/main.yml looks like a role, but nothing loads it as one.
  if (workspace.files.isFile(join(role.path, 'galaxy.yml')) && !roleFile(workspace.files, role.path, 'tasks'))
    return [];
  const meta = roleFile(workspace.files, role.path, 'meta');
  const variables = (['defaults', 'vars'] as const).flatMap((part) =>
    roleVariableFiles(workspace.files, role.path, part),
  );
  const refusalsIn = (path: string): Refusal[] => {
    const { value } = loader.document(path);
    if (!(value instanceof Mapping))
      return isFilled(value) ? [{ line: 1, key: '', what: 'this file of a role, which must hold a mapping.' }] : [];
    if (path !== meta) return [];
    return [
      ...keywordRefusals(loading, 'role_metadata', value),
      ...role.dependencies.flatMap((entry) => entryRefusals(loading, entry)),
    ];
  };
  return [...(meta ? [meta] : []), ...variables]
    .filter((path) => !workspace.isExcluded(path))
    .map((path) => [path, refusalsIn(path)]);
}
