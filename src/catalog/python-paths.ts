import { delimiter, dirname, join, resolve } from 'node:path';
import { unique } from '../base/maps.js';
import type { Files } from '../source/files.js';
import type { Environment } from './ansible-cfg.js';

/** The package folders of the Pythons under these prefixes, the newest first. */
export function pythonPackageFolders(files: Files, prefixes: readonly string[]): string[] {
  return prefixes
    .flatMap((prefix) => [join(prefix, 'lib'), join(prefix, 'lib64')])
    .flatMap((lib) =>
      files
        .names(lib)
        .filter((name) => name.startsWith('python'))
        .sort((a, b) => Number(b.split('.')[1] ?? 0) - Number(a.split('.')[1] ?? 0))
        .flatMap((python) => [join(lib, python, 'site-packages'), join(lib, python, 'dist-packages')]),
    );
}

/** The folders that Ansible's Python would have on `sys.path`, found without running it. */
export function pythonPath(files: Files, environment: Environment): string[] {
  const entries = (variable: string): string[] =>
    (environment[variable]?.split(delimiter) ?? []).filter(Boolean).map((path) => resolve(path));
  const command = entries('PATH')
    .map((folder) => join(folder, 'ansible-playbook'))
    .find((path) => files.isFile(path));
  const commandPrefix = command === undefined ? [] : [dirname(dirname(files.realPath(command)))];
  // An Ansible in a virtual environment, which is also how pipx installs it, sees only that environment.
  const virtual = commandPrefix.filter((prefix) => files.isFile(join(prefix, 'pyvenv.cfg')));
  const user = entries('HOME').map((home) => join(home, '.local'));
  const system = [...entries('VIRTUAL_ENV'), ...user, '/usr/local', ...commandPrefix, '/usr', '/opt/homebrew'];
  return unique([...entries('PYTHONPATH'), ...pythonPackageFolders(files, virtual.length > 0 ? virtual : system)]);
}
