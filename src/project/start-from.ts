import { basename, dirname, join, resolve } from 'node:path';
import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import type { Discovered } from '../content/discover.js';
import type { ContentLoader } from '../content/loader.js';
import { isRoleFolder } from '../content/role-layout.js';

/** What was discovered, cut down to one playbook, task file or role, given by its path or the role's name. */
export function startingFrom(from: string, loader: ContentLoader, discovered: Discovered, isJob: boolean): Discovered {
  const [what, kinds] = isJob ? ['The playbook', 'playbook'] : ['--from', 'playbook, task file or role'];
  const { workspace } = loader;
  const { files, source } = workspace;
  const path =
    [resolve(source.root, from), resolve(from)]
      .map((each) => join(workspace.identity(dirname(each)), basename(each)))
      .find((each) => workspace.contains(each) && files.kind(each)) ??
    discovered.roles.find((role) => basename(role) === from);
  if (path === undefined) {
    const known = [
      ...files.names(source.root),
      ...discovered.roles.flatMap((role) => [basename(role), workspace.label(role)]),
    ];
    throw new PlaygraphError(
      `${what} ${from} is not in the source.${didYouMean(from, known) || (isJob ? ' Check the template and its branch.' : ' Give a playbook or a role.')}`,
    );
  }
  const empty = { ...discovered, playbooks: [], roles: [], taskFiles: [] };
  if (!isJob && files.isFolder(path) && isRoleFolder(files, path)) return { ...empty, roles: [path] };
  const kind = files.isFile(path) ? loader.kindOf(path) : 'other';
  if (kind === 'playbook') return { ...empty, playbooks: [path] };
  if (!isJob && kind === 'tasks') return { ...empty, taskFiles: [path] };
  const cause = files.isFile(path)
    ? loader.document(path).problems.find(({ severity }) => severity === 'error')
    : undefined;
  throw new PlaygraphError(
    cause ? `${from}:${cause.line ?? 1}: ${cause.message}` : `${what} ${from} is not a ${kinds}.`,
  );
}
