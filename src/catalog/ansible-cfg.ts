import { delimiter, dirname, join, resolve } from 'node:path';
import { problem } from '../base/diagnostics.js';
import { isWithin, upwards } from '../base/paths.js';
import { flagOf } from '../content/keywords.js';
import type { Workspace } from '../source/workspace.js';
import { readsPluralPaths, type Release } from './core-release.js';
import { readIni, sectionOf } from './read-ini.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** What `ansible.cfg` and the environment say, with Ansible's defaults. */
export interface AnsibleCfg {
  readonly roles: readonly string[];
  readonly collections: readonly string[];
  readonly modules: readonly string[];
  readonly action: readonly string[];
  readonly inventory: readonly string[];
  readonly scansPythonPath: boolean;
  readonly injectsInvocation: boolean;
  readonly failsOnMissingHandler: boolean;
  /** The file or variable that turns `no_log` on for every task. */
  readonly noLogBy: string | undefined;
}

export const PATH_SETTINGS = {
  roles: { keys: ['roles_path'], variables: ['ANSIBLE_ROLES_PATH'], shared: 'roles' },
  collections: {
    keys: ['collections_path', 'collections_paths'],
    variables: ['ANSIBLE_COLLECTIONS_PATH', 'ANSIBLE_COLLECTIONS_PATHS'],
    shared: 'collections',
  },
  modules: { keys: ['library'], variables: ['ANSIBLE_LIBRARY'], shared: 'plugins/modules' },
  action: { keys: ['action_plugins'], variables: ['ANSIBLE_ACTION_PLUGINS'], shared: 'plugins/action' },
};

/**
 * The `ansible.cfg` files for content in a folder. AWX runs from the project's root, so that one leads. A repository
 * of several projects is run from their folders, so the nearest one adds its paths.
 */
export function configFilesFor(
  { files, source }: Workspace,
  folder: string,
  machine: Environment | undefined,
): string[] {
  const exists = (path: string): boolean => files.isFile(path);
  const named = machine?.ANSIBLE_CONFIG && resolve(expand(machine.ANSIBLE_CONFIG, machine));
  const chosen = named ? [named, join(named, 'ansible.cfg')].find(exists) : undefined;
  if (chosen) return [chosen];
  const above = [...upwards(folder, source.home)];
  const own = above.at(-1) === source.home ? [source.home, ...above.slice(0, -1)] : [source.home];
  const found = own.map((place) => join(place, 'ansible.cfg')).filter(exists);
  if (found.length > 0 || !machine) return found.slice(0, 2);
  return [resolve(expand('~/.ansible.cfg', machine)), '/etc/ansible/ansible.cfg'].filter(exists).slice(0, 1);
}

/** `machine` is undefined for an isolated scan. A variable wins over the file, and either replaces the default. */
export function readAnsibleCfg(
  workspace: Workspace,
  paths: readonly string[],
  machine: Environment | undefined,
  release: Release,
): AnsibleCfg {
  const configs = paths.map((path) => ({ path, values: readDefaults(workspace, path) }));
  const listOf = (text: string, base: string, separator: string): string[] =>
    text
      .split(separator)
      .map((part) => expand(separator === ',' ? part.trim() : part, { ...machine, PWD: workspace.source.home }))
      .filter((part) => part !== '' && !part.startsWith('~'))
      .map((part) => resolve(base, part));

  const pathSetting = ({ keys, variables, shared }: typeof PATH_SETTINGS.roles, separator?: string): string[] => {
    const fromVariable = variables.map((name) => machine?.[name]).find(Boolean);
    if (fromVariable) return listOf(fromVariable, process.cwd(), separator ?? delimiter);
    const given = configs.flatMap(({ path, values }) => {
      const text = keys.map((key) => values.get(key)).find(Boolean);
      const permitted = (written: string): string[] => {
        const folders = listOf(written, dirname(path), separator ?? ':');
        const { boundary } = workspace.source;
        if (boundary === undefined || !isWithin(boundary, path)) return folders;
        if (!written.trim().startsWith('~') && folders.every((folder) => isWithin(boundary, folder))) return folders;
        workspace.reportOutside(path, null, written.trim());
        return [];
      };
      if (text && /\s#|^["']|\n./.test(text.trim())) {
        const message = `Ansible takes the quotes, the # comment or the line break in ${keys[0]} for part of the path. Remove that.`;
        workspace.diagnostics.add(path, problem('warning', 'config-invalid', null, message));
      }
      return text ? [text.split(separator ?? ':').flatMap(permitted)] : [];
    });
    if (!machine)
      return given.flat().filter((path) => isWithin(workspace.source.boundary ?? workspace.source.home, path));
    if (given.length > 0 || shared === '') return given.flat();
    const home = machine.ANSIBLE_HOME ?? '~/.ansible';
    const system = [`/usr/share/ansible/${shared}`, ...(shared === 'roles' ? ['/etc/ansible/roles'] : [])];
    return [...listOf(`${home}/${shared}`, process.cwd(), delimiter), ...system];
  };

  const flag = (variable: string, key: string): boolean | 'templated' | undefined =>
    flagOf(machine?.[variable] ?? configs[0]?.values.get(key));
  const noLogBy = machine?.ANSIBLE_NO_LOG === undefined ? 'ansible.cfg' : 'ANSIBLE_NO_LOG';
  return {
    roles: pathSetting(PATH_SETTINGS.roles),
    collections: pathSetting(
      readsPluralPaths(release)
        ? PATH_SETTINGS.collections
        : { ...PATH_SETTINGS.collections, keys: ['collections_path'], variables: ['ANSIBLE_COLLECTIONS_PATH'] },
    ),
    modules: pathSetting(PATH_SETTINGS.modules),
    action: pathSetting(PATH_SETTINGS.action),
    inventory: pathSetting({ keys: ['inventory'], variables: ['ANSIBLE_INVENTORY'], shared: '' }, ','),
    scansPythonPath: flag('ANSIBLE_COLLECTIONS_SCAN_SYS_PATH', 'collections_scan_sys_path') !== false,
    injectsInvocation: flag('ANSIBLE_INJECT_INVOCATION', 'inject_invocation') === true,
    failsOnMissingHandler: flag('ANSIBLE_ERROR_ON_MISSING_HANDLER', 'error_on_missing_handler') !== false,
    noLogBy: flag('ANSIBLE_NO_LOG', 'no_log') === true ? noLogBy : undefined,
  };
}

function readDefaults(workspace: Workspace, path: string): Map<string, string> {
  if (!workspace.contains(path)) workspace.name(dirname(path), '@config');
  const { text = '', problems, oddity } = workspace.files.read(path);
  const warning = `Ansible refuses or misreads an ansible.cfg with ${oddity}. Save it as plain UTF-8 with LF line ends.`;
  if (oddity) workspace.diagnostics.add(path, problem('warning', 'file-encoding', 1, warning));
  workspace.diagnostics.add(path, ...problems);
  const { fault } = readIni(text);
  if (fault)
    workspace.diagnostics.add(
      path,
      problem('error', 'config-invalid', fault.line, `Ansible refuses this file: ${fault.why}.`),
    );
  const defaults = [...sectionOf(text, 'defaults')];
  return new Map(defaults.map(([key, value]) => [key, value.replaceAll('{{CWD}}', () => workspace.source.home)]));
}

export function expand(path: string, environment: Environment): string {
  return path
    .replace(
      /\$\{(\w+)\}|\$(\w+)/g,
      (whole, braced?: string, bare?: string) => environment[braced ?? bare ?? ''] ?? whole,
    )
    .replace(/^~(?=$|\/)/, (tilde) => environment.HOME ?? environment.USERPROFILE ?? tilde);
}
