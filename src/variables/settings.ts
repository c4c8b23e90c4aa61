import { configFilesFor, type Environment } from '../catalog/ansible-cfg.js';
import { sectionOf } from '../catalog/read-ini.js';
import type { Workspace } from '../source/workspace.js';
import { asBoolean } from '../yaml/values.js';

/** The settings of Ansible that change which value a variable has. */
export interface VariableSettings {
  /** Undefined when it is not given, which differs from false. */
  readonly privateRoleVars: boolean | undefined;
  /** `hash_behaviour = merge`: a dictionary is merged into the weaker ones, and does not replace them. */
  readonly mergesMappings: boolean;
}

export function readVariableSettings(workspace: Workspace, machine: Environment | undefined): VariableSettings {
  const [path] = configFilesFor(workspace, workspace.source.home, machine);
  const defaults = sectionOf(path && workspace.files.read(path).text, 'defaults');
  const setting = (key: string): string | undefined => machine?.[`ANSIBLE_${key.toUpperCase()}`] ?? defaults.get(key);
  const isPrivate = setting('private_role_vars');
  return {
    privateRoleVars: isPrivate === undefined ? undefined : asBoolean(isPrivate),
    mergesMappings: setting('hash_behaviour') === 'merge',
  };
}
