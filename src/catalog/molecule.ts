// What Molecule, and the ansible-compat library under it, set up before they run a scenario's playbooks.
// A scan can't tell which release runs, so a scenario finds whatever Molecule 24.12 or 26.11 would offer it.
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { cachedFor, unique } from '../base/maps.js';
import { isWithin, upwards } from '../base/paths.js';
import type { Role } from '../content/role.js';
import type { Workspace } from '../source/workspace.js';
import { readYaml } from '../yaml/parse.js';
import { asText, dig, type Value } from '../yaml/values.js';
import { PATH_SETTINGS, type AnsibleCfg, type Environment } from './ansible-cfg.js';

export interface Scenario {
  /** The folder that Molecule is run in: the role, collection or project under test. */
  readonly project: string;
  /** Undefined for a folder of playbooks that several scenarios share. */
  readonly folder: string | undefined;
}

const CONFIG = 'molecule.yml';

/** The scenario whose playbooks lie in a folder. */
export const scenarioAt = cachedFor(({ files, source }: Workspace, start: string): Scenario | undefined => {
  if (!start.includes('molecule')) return undefined;
  // One file of a scenario may be the whole source, with its project above it.
  const above = [...upwards(start, source.file === undefined ? source.home : source.boundary)];
  const isScenario = (folder: string): boolean => files.isFile(join(folder, CONFIG));
  const index = above.slice(0, -1).findIndex((folder) => basename(folder) === 'molecule');
  const root = above[index];
  if (root === undefined) return undefined;
  const folder = above.slice(0, index).find(isScenario);
  if (!folder && !files.names(root).some((name) => isScenario(join(root, name)))) return undefined;
  const parent = dirname(root);
  return { folder, project: basename(parent) === 'extensions' && index + 2 < above.length ? dirname(parent) : parent };
});

/** The environment variables that say where a scenario is. */
export function variablesOf({ project, folder }: Scenario): Environment {
  return {
    MOLECULE_PROJECT_DIRECTORY: project,
    MOLECULE_SCENARIO_DIRECTORY: folder,
    MOLECULE_SCENARIO_NAME: folder && basename(folder),
    MOLECULE_FILE: folder && join(folder, CONFIG),
  };
}

/** Molecule links a role under its Galaxy name, and its older releases also search the folder above it. */
export function namesUnderTest({ name, metadata }: Role): string[] {
  const text = (key: string): string => asText(dig(metadata, 'galaxy_info', key)) ?? '';
  const owner = text('namespace') || text('author');
  // An author of two words is a person, and no namespace.
  const prefix = owner === '' || /^\w+ \w/.test(owner) ? '' : `${owner}.`;
  // ansible-compat drops only `ansible-` from `ansible-role-web`, where Galaxy's own name is `web`.
  const guessed = [/ansible-/g, /^ansible-(role-)?/].map((part) => name.replace(part, '').split('.').at(-1) ?? '');
  return unique([name, ...(text('role_name') ? [text('role_name')] : guessed).map((short) => prefix + short)]);
}

/** Where a scenario's config sets Ansible's environment, and its `ansible.cfg`. The newer spelling comes first. */
const ENVIRONMENT_SECTIONS = ['ansible.env', 'provisioner.env'];
const CONFIG_SECTIONS = ['ansible.cfg.defaults', 'provisioner.config_options.defaults'];

/** The project's settings with the scenario's paths before them. `machine` is undefined for an isolated scan. */
export function withScenarioPaths(
  workspace: Workspace,
  scenario: Scenario,
  settings: AnsibleCfg,
  machine: Environment | undefined,
): AnsibleCfg {
  const { files, source } = workspace;
  const { project, folder = project } = scenario;
  const configs = configsOf(workspace, scenario);
  const environment = { ...machine, PWD: project, ...variablesOf(scenario) };
  const first = (sections: readonly string[], keys: readonly string[]): string[] =>
    configs
      .flatMap((config) =>
        sections.flatMap((section) => keys.map((key) => asText(dig(config, ...section.split('.'), key)))),
      )
      .filter((text) => text !== undefined)
      .slice(0, 1)
      .flatMap((text) => interpolate(text, environment).split(':'))
      .filter((path) => path !== '' && !/^~|\$/.test(path));
  const written = ({ variables, keys }: typeof PATH_SETTINGS.roles): string[] => {
    const ofEnvironment = first(ENVIRONMENT_SECTIONS, variables);
    // Ansible runs in the scenario's folder, but the ansible.cfg that Molecule writes lies in a temporary one.
    const ofConfig = first(CONFIG_SECTIONS, keys);
    return (ofEnvironment.length > 0 ? ofEnvironment : ofConfig.filter(isAbsolute))
      .map((path) => resolve(folder, path))
      .filter((path) => (machine && source.boundary === undefined) || isWithin(source.boundary ?? source.home, path));
  };
  const siblings = isWithin(source.home, dirname(project)) ? [dirname(project)] : [];
  const plugins = files.isFile(join(project, 'galaxy.yml')) ? [] : [join(project, 'plugins', 'modules')];
  return {
    ...settings,
    roles: unique([...written(PATH_SETTINGS.roles), join(project, 'roles'), ...siblings, ...settings.roles]),
    collections: unique([...written(PATH_SETTINGS.collections), ...settings.collections]),
    modules: unique([join(project, 'library'), ...plugins, ...written(PATH_SETTINGS.modules), ...settings.modules]),
  };
}

/** The scenario's own file, and then the one that all scenarios start from. */
function configsOf({ files, source }: Workspace, { project, folder }: Scenario): Value[] {
  const above = isWithin(source.home, project) ? [...upwards(project, source.home)] : [project];
  const base = [
    ...above.map((each) => join(each, '.config', 'molecule', 'config.yml')),
    join(project, 'extensions', 'molecule', 'config.yml'),
  ].find((path) => files.isFile(path));
  return [folder && join(folder, CONFIG), base].flatMap((path) => (path ? [readYaml(files, path).value ?? null] : []));
}

/** `$NAME`, `${NAME}` and `${NAME:-default}`. One without a value stays, so that its path is passed over. */
function interpolate(text: string, environment: Environment): string {
  return text.replace(
    /\$\{(\w+)(?::?-([^}]*))?\}|\$(\w+)/g,
    (whole, braced?: string, fallback?: string, bare?: string) =>
      environment[braced ?? bare ?? ''] || (fallback === undefined ? whole : interpolate(fallback, environment)),
  );
}
