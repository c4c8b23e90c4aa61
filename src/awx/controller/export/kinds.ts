// The names under which the configuration as code defines each kind of record.
import type { JsonObject } from '../../../base/json.js';

/** For each kind: the key of `awx export`, which wins if it is set, and the variables of the roles. */
export const VARIABLES = {
  template: ['job_templates', 'controller_templates', 'tower_templates'],
  project: ['projects', 'controller_projects', 'tower_projects'],
  workflow: ['workflow_job_templates', 'controller_workflows', 'tower_workflows'],
  node: ['workflow_job_template_nodes'],
  environment: ['execution_environments', 'controller_execution_environments', 'tower_execution_environments'],
  inventory: ['inventory', 'controller_inventories', 'tower_inventories'],
  organization: ['organizations', 'aap_organizations', 'controller_organizations', 'tower_organizations'],
  schedule: ['schedules', 'controller_schedules', 'tower_schedules'],
  settings: ['settings', 'controller_settings', 'tower_settings'],
} as const;

export type RecordKind = keyof typeof VARIABLES;

export const WILDCARDS = 'dispatch_include_wildcard_vars';

const OF_ROLES: readonly string[] = Object.values(VARIABLES).flatMap(([, ...names]) => names);

/** Whether the roles read a variable. Unlike the keys of `awx export`, these names mean nothing else. */
export function isVariableOfRoles(name: string): boolean {
  return name === WILDCARDS || OF_ROLES.some((each) => name === each || name.startsWith(`${each}_`));
}

/** The roles' own lists that a template reads. */
export function listsOfRolesIn(template: string): string[] {
  return template.match(/\w+/g)?.filter((word) => OF_ROLES.includes(word)) ?? [];
}

const MODULES = new Map<string, RecordKind>([
  ['job_template', 'template'],
  ['project', 'project'],
  ['workflow_job_template', 'workflow'],
  ['workflow_template', 'workflow'],
  ['workflow', 'workflow'],
  ['workflow_job_template_node', 'node'],
  ['execution_environment', 'environment'],
  ['inventory', 'inventory'],
  ['organization', 'organization'],
  ['schedule', 'schedule'],
  ['settings', 'settings'],
]);

const PREFIX = /^(awx\.awx\.|ansible\.(controller|tower|platform|legacy)\.)?(tower_)?/;

/** The kind of record that a module makes, or that an `asset_type` of `tower-cli receive` stands for. */
export function kindOfModule(module: string): RecordKind | undefined {
  return MODULES.get(module.replace(PREFIX, ''));
}

/** Whether a key of `module_defaults` is the action group that holds these modules. */
export function isGroupOfModules(key: string): boolean {
  return /^group\/(awx\.awx\.|ansible\.(controller|tower)\.)?(controller|tower)$/.test(key);
}

const ALIASES = new Map([
  ['ask_extra_vars', 'ask_variables_on_launch'],
  ['ask_tags', 'ask_tags_on_launch'],
  ['ask_skip_tags', 'ask_skip_tags_on_launch'],
  ['ask_execution_environment', 'ask_execution_environment_on_launch'],
  ['scm_allow_override', 'allow_override'],
  ['schema', 'workflow_nodes'],
  ['workflow', 'workflow_job_template'],
]);

/** A record with each option under the API's name for it. */
export function withoutAliases(record: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [ALIASES.get(key) ?? key, value]));
}
