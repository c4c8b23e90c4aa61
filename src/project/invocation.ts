// From ansible-core 2.21 a result holds its task's arguments only if a setting or a variable says so. The variable
// goes before the setting, and Ansible takes its value as it is written, without filling in a template.
import { join } from 'node:path';
import { memoized } from '../base/maps.js';
import { alwaysHasInvocation } from '../catalog/core-release.js';
import { asBoolean } from '../yaml/values.js';
import type { Project } from './open.js';

export const INJECT_VARIABLE = 'ansible_inject_invocation';

/** In YAML, JSON or an INI inventory. */
const SETS = new RegExp(`\\b${INJECT_VARIABLE}["']?\\s*[:=]\\s*["']?(\\w*)`, 'g');
const COMMENT = /(^|[ \t])#.*|^[ \t]*;.*/gm;

/** Whether any task's result may hold its arguments. */
export function mayHaveInvocation(project: Project, release = project.catalog.core.release): boolean {
  if (alwaysHasInvocation(release)) return true;
  const [extra] = project.variables.extraFor(INJECT_VARIABLE);
  if (extra) return asBoolean(extra.value);
  return project.catalog.rootScope.settings.injectsInvocation || injectValuesIn(project).includes(true);
}

/** What the project's files set the variable to. Hardly any does, and a search of their text is quick to tell that. */
export const injectValuesIn = memoized(({ loader, variables, workspace }: Project): boolean[] => {
  const { files, inventories, varsParents } = variables.content;
  const ofHosts = varsParents.flatMap((folder) =>
    ['group_vars', 'host_vars'].flatMap((name) => workspace.files.under(join(folder, name))),
  );
  return [...files.keys(), ...inventories, ...ofHosts].flatMap((path) => {
    const text = loader.text(path);
    if (!text.includes(INJECT_VARIABLE)) return [];
    return Array.from(text.replace(COMMENT, '').matchAll(SETS), ([, value]) => asBoolean(value));
  });
});
