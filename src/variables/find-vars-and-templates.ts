import { dirname, join } from 'node:path';
import { unique } from '../base/maps.js';
import { saysSomething } from '../base/wildcards.js';
import { expand, withKnownFolders } from '../content/templated-path.js';
import { isTemplate, patternOf } from '../jinja/template.js';
import type { Workspace } from '../source/workspace.js';

/** Where a task or play is written, and the folder of its role. */
export interface SearchOrigin {
  readonly path: string;
  readonly role: string | undefined;
  /** The folder of the playbook that runs it, where that is known. */
  readonly playbookFolder?: string;
}

export interface Found {
  readonly paths: readonly string[];
  /** Whether the name has a variable in it, so that the paths are those that it could mean. */
  readonly templated: boolean;
}

/** Looks for a file of variables or a template as Ansible does: in the role, beside the task, then beside the playbook. */
export function findDataFiles(
  workspace: Workspace,
  written: string,
  part: 'vars' | 'templates',
  { path, role, playbookFolder: known }: SearchOrigin,
  folders = false,
): Found {
  const { files, source } = workspace;
  const own = dirname(path);
  const playbookFolder = known ?? (role ? source.home : own.replace(/[\\/]tasks([\\/].*)?$/, ''));
  const name = withKnownFolders(written.trim(), playbookFolder, role);
  const places: string[] = [];
  for (const folder of [role, own, playbookFolder, source.home])
    if (folder) places.push(files.resolve(folder, part), folder);
  const fits = (each: string): boolean =>
    workspace.permits(each, path) && (folders ? files.isFolder(each) : files.isFile(each));
  if (!isTemplate(name)) {
    const found = places.find((folder) => fits(files.resolve(folder, name)));
    return { paths: found === undefined ? [] : [files.resolve(found, name)], templated: false };
  }
  const pattern = patternOf(name);
  // A name that is only `{{ variable }}` would match any file, so only the role's `vars` or `templates` is searched.
  const kept = role ? [join(role, part)] : [];
  for (const folder of saysSomething(pattern) ? unique(places) : kept) {
    const paths = expand(workspace, folder, pattern).filter((each) => fits(each) && each !== path);
    if (paths.length > 0) return { paths, templated: true };
  }
  return { paths: [], templated: true };
}
