import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Limits } from '../../base/limits.js';
import { isWithin, posixRelative } from '../../base/paths.js';
import { readIni } from '../../catalog/read-ini.js';
import { Files } from '../../source/files.js';
import { readYaml } from '../../yaml/parse.js';
import { asMapping, asTexts, dig, Sequence, textsIn, type Value } from '../../yaml/values.js';
import { LINT_CONFIGS } from './run.js';

const PLUGIN_FOLDER = /(^|\/)(library|module_utils|plugins|\w+_plugins)\//;
const PYTHON = /\.(py[cod]?|so)$/;
/** A lookup that runs a command, or one whose plugin is not plain to see. */
const RUNS_COMMAND = /\b(lookup|query|q)\s*\(\s*(?!\\?(['"]+)(?!([\w.]+\.)?(pipe|lines)\\?\2)[\w.]+\\?\2\s*[,)])/;
/** The keys whose templates Ansible renders while it only loads a playbook. */
const RENDERED_AT_LOAD = /^(([\w.]+\.)?(import_(playbook|role|tasks)|include)|vars_files|roles|dependencies|hosts)$/;

/**
 * The first file of a source that ansible-lint or its syntax check would run: a rule, a plugin, a module, a script that
 * `ansible.cfg` names, or a playbook that runs a command as it is loaded.
 */
export function findCode(root: string, limits: Limits): string | undefined {
  const files = new Files(limits);
  const named = namedPaths(files, root);
  const isCode = (path: string): boolean => {
    const isNamed = named.some((folder) => isWithin(folder, path));
    if (PYTHON.test(path)) return isNamed || PLUGIN_FOLDER.test(posixRelative(root, path));
    if (isNamed && (statSync(path).mode & 0o111) !== 0 && !/\.(ya?ml|ini|json)$/.test(path)) return true;
    if (isNamed && /^(#!|.ELF)/.test(files.head(path))) return true;
    return (
      /\.ya?ml$/.test(path) && RUNS_COMMAND.test(files.read(path).text ?? '') && runsAtLoad(readYaml(files, path).value)
    );
  };
  const found = files.under(root).find((path) => files.isFile(path) && isCode(path));
  return found && posixRelative(root, found);
}

function runsAtLoad(value: Value | undefined): boolean {
  if (value instanceof Sequence) return value.items.some(runsAtLoad);
  return [...(asMapping(value) ?? [])].some(([key, item]) =>
    RENDERED_AT_LOAD.test(key) ? RUNS_COMMAND.test(textsIn(item).join('\n')) : runsAtLoad(item),
  );
}

/** Where the source's own configs send the tools for rules, plugins, inventories and passwords. */
function namedPaths(files: Files, root: string): string[] {
  const rules = LINT_CONFIGS.flatMap((name) => {
    const folders = asTexts(dig(readYaml(files, join(root, name)).value, 'rulesdir'));
    return folders.flatMap((folder) => [resolve(root, folder), resolve(root, dirname(name), folder)]);
  });
  const { sections } = readIni(files.read(join(root, 'ansible.cfg')).text ?? '');
  const configured = [...sections.values()]
    .flatMap((section) => [...section])
    .filter(([key]) => /plugins|library|module_utils|inventory|password_file|vault_identity/i.test(key))
    .flatMap(([, value]) => value.replaceAll('{{CWD}}', '.').split(/[\s,:@"']+/));
  return [...rules, ...configured.filter(Boolean).map((path) => resolve(root, path))];
}
