// Turns on the setting that puts modules' arguments in results, which ansible-core 2.21 turned off. A new ansible.cfg
// would hide the image's and the user's, so a project without one gets the variable beside its playbooks.
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import { bytesAt, changeTo, destinationOf, leadsOutOf, type FileChange } from '../../base/file-changes.js';
import { unique } from '../../base/maps.js';
import { withSwitchOn } from '../../catalog/edit-ini.js';
import { INJECT_VARIABLE } from '../../project/invocation.js';
import type { Project } from '../../project/open.js';
import { isIgnored } from '../../source/gitignore.js';
import { parseYaml } from '../../yaml/parse.js';
import { asBoolean, dig } from '../../yaml/values.js';
import { configToEdit, isInSubmodule } from './reach-playbooks.js';

export const INJECTED =
  "Results now hold each task's arguments, as they did up to ansible-core 2.20, and the controller stores them with the job's events. Only the values that a module marks as secret are masked.";

/** The changes so far, with those that turn the setting on for the playbooks in these folders. */
export async function withInvocation(
  project: Project,
  folders: readonly string[],
  changes: readonly FileChange[],
): Promise<FileChange[]> {
  const config = await configToEdit(project.workspace);
  if (config === undefined) {
    const files = unique(folders.map(fileForAllHosts));
    return [...changes, ...(await Promise.all(files.map((path) => withVariable(project, path)))).flat()];
  }
  // Latin-1 keeps every byte.
  const present = (changes.find(({ path }) => path === config)?.after ?? bytesAt(config))?.toString('latin1') ?? '';
  const text = withSwitchOn(present, 'inject_invocation');
  return [...changes.filter(({ path }) => path !== config), ...changeTo(config, Buffer.from(text, 'latin1'))];
}

/** Ansible reads only the first of these that exists, so a new one could hide another. */
function fileForAllHosts(folder: string): string {
  const paths = ['', '.yml', '.yaml', '.json'].map((extension) => join(folder, 'group_vars', `all${extension}`));
  const found = paths.find((path) => existsSync(path));
  const path = found && statSync(found).isDirectory() ? join(found, 'playgraph.yml') : (found ?? `${paths[0]}.yml`);
  return destinationOf(path) ?? path;
}

async function withVariable({ workspace }: Project, path: string): Promise<FileChange[]> {
  const { home } = workspace.source;
  const present = bytesAt(path) ?? Buffer.from('---\n');
  const valueIn = (bytes: Buffer) => dig(parseYaml(bytes.toString()).value, INJECT_VARIABLE);
  if (asBoolean(valueIn(present)) === true) return [];
  const newline = present.includes('\r\n') ? '\r\n' : '\n';
  const gap = present.length === 0 || present.at(-1) === 0x0a ? '' : newline;
  const next = Buffer.concat([present, Buffer.from(`${gap}${INJECT_VARIABLE}: true${newline}`)]);
  const isCommitted = !leadsOutOf(home, path) && !isInSubmodule(home, dirname(path)) && !(await isIgnored(home, path));
  if (isCommitted && valueIn(present) === undefined && valueIn(next) === true) return changeTo(path, next);
  throw new PlaygraphError(
    `--inject-invocation can't add a line to ${workspace.label(path)}. Set ${INJECT_VARIABLE}: true for all hosts by hand, or add an ansible.cfg to the repository's root.`,
  );
}
