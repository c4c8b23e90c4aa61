import { isAbsolute } from 'node:path';
import { isWithin, posixRelative } from '../../base/paths.js';
import { HOLE, saysSomething } from '../../base/wildcards.js';
import type { FileKind } from '../../content/file-kind.js';
import { couldBeTasks } from '../../content/kind-from-shape.js';
import type { ContentLoader } from '../../content/loader.js';
import { roleFile } from '../../content/role-layout.js';
import type { Role } from '../../content/role.js';
import { expand, expandIntoFolders } from '../../content/templated-path.js';
import { isTemplate, patternOf } from '../../jinja/template.js';
import { anyOf, certain, nowhere, type Located, type Target } from './target.js';

/** The file that a name means in the first folder that has it, or each file that a templated name could mean. */
export function findInFolders(
  loader: ContentLoader,
  name: string,
  folders: Iterable<string>,
  kind: FileKind,
  from: string,
  role?: Role,
): Located {
  const { workspace } = loader;
  const { files } = workspace;
  if (!isTemplate(name)) {
    let leavesSource = false;
    for (const folder of folders) {
      const path = files.resolve(folder, name);
      if (!workspace.permits(path, from)) leavesSource = true;
      else if (files.isFile(path)) return certain({ path, written: name });
    }
    return nowhere(name, leavesSource);
  }
  const pattern = patternOf(name);
  if (!saysSomething(pattern)) return anyOf([]);
  // A fact such as the name of a distribution holds no folder.
  const mayHoldFolder = kind === 'tasks' && /\{[{%](?!-?\s*\(?ansible_)/.test(name);
  // The includes in a file are looked up from the folder that its own include was written with. A variable at the
  // start of a name most often holds a whole path, as in `{{ base_dir }}/tasks/setup.yml`.
  const isWhole = isAbsolute(pattern) || pattern.startsWith(`${HOLE}/`);
  // Each value of the variable finds its own first folder. Those outside a role are only Ansible's last resort.
  const byName = new Map<string, Target>();
  for (const folder of new Set(folders)) {
    if (role && !isWithin(role.path, folder) && byName.size > 0) continue;
    for (const path of [
      ...expand(workspace, folder, pattern),
      ...(mayHoldFolder ? expandIntoFolders(workspace, folder, pattern) : []),
    ]) {
      const written = posixRelative(folder, path);
      const isOwn = path === from || (role && path === roleFile(files, role.path, 'tasks'));
      const fits =
        !isOwn && /\.(ya?ml|json)$/.test(path) && workspace.permits(path, from) && couldBe(loader, kind, path);
      if (fits && !byName.has(written)) byName.set(written, { path, written: isWhole ? path : written });
    }
  }
  return anyOf([...byName.values()]);
}

export function couldBe(loader: ContentLoader, kind: FileKind, path: string): boolean {
  const { workspace } = loader;
  if (!workspace.files.isFile(path) || workspace.isExcluded(path)) return false;
  // A list whose modules only the caller's `collections` or `library` explains was not taken for tasks on its own.
  return (
    loader.kindOf(path) === kind ||
    (kind === 'tasks' &&
      loader.kindOf(path) === 'other' &&
      !/requirements\.\w+$/.test(path) &&
      couldBeTasks(loader.document(path).value))
  );
}
