import { configFilesFor, type Environment } from '../catalog/ansible-cfg.js';
import type { Release } from '../catalog/core-release.js';
import { sectionOf } from '../catalog/read-ini.js';
import type { Workspace } from '../source/workspace.js';
import { asBoolean } from '../yaml/values.js';
import { ignoredExtensionsIn } from './inventory-files.js';

/** The settings of Ansible that change which value a variable has. */
export interface VariableSettings {
  /** Undefined when it is not given, which differs from false. */
  readonly privateRoleVars: boolean | undefined;
  /** `hash_behaviour = merge`: a dictionary is merged into the weaker ones, and does not replace them. */
  readonly mergesMappings: boolean;
  /** The ends of the names that are passed over in an inventory folder. */
  readonly ignoredInventoryExtensions: readonly string[];
  /** Whether `inventory_ignore_patterns` is set. */
  readonly ignoresInventoryPatterns: boolean;
}

export function readVariableSettings(
  workspace: Workspace,
  machine: Environment | undefined,
  release: Release,
): VariableSettings {
  const [path] = configFilesFor(workspace, workspace.source.home, machine);
  const text = path && workspace.files.read(path).text;
  const [defaults, inventory] = [sectionOf(text, 'defaults'), sectionOf(text, 'inventory')];
  const setting = (key: string): string | undefined => machine?.[`ANSIBLE_${key.toUpperCase()}`] ?? defaults.get(key);
  const ignored = (variable: string, key: string): string | undefined =>
    machine?.[variable] ?? inventory.get(key) ?? defaults.get(`inventory_${key}`);
  const extensions = ignored('ANSIBLE_INVENTORY_IGNORE', 'ignore_extensions')?.split(',');
  const isPrivate = setting('private_role_vars');
  return {
    privateRoleVars: isPrivate === undefined ? undefined : asBoolean(isPrivate),
    mergesMappings: setting('hash_behaviour') === 'merge',
    ignoredInventoryExtensions:
      extensions?.map((each) => each.trim().replace(/^(['"])(.*)\1$/, '$2')) ?? ignoredExtensionsIn(release),
    ignoresInventoryPatterns: Boolean(ignored('ANSIBLE_INVENTORY_IGNORE_REGEX', 'ignore_patterns')),
  };
}
