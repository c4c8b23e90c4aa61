// Ansible sees a project's `collections` folder only for a playbook that lies beside it. For those in subfolders, an
// existing ansible.cfg gets the folder on its path. A new one would hide the image's and the user's, so without one each
// such playbook gets a link beside it. So it does where AWX would not read the setting, or where the folder holds a
// collection that would stop a job which counts now.
import { existsSync, readlinkSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import { bytesAt, changeTo, destinationOf, isLink, leadsOutOf, type FileChange } from '../../base/file-changes.js';
import { isWithin, posixRelative, upwards } from '../../base/paths.js';
import { isOnJobPath, withCollectionsPath } from '../../catalog/add-collections-path.js';
import type { Project } from '../../project/open.js';
import { repositoryOf } from '../../source/git-plumbing.js';
import { isIgnored } from '../../source/gitignore.js';
import type { Workspace } from '../../source/workspace.js';
import { wouldStopJob } from './job-obstacles.js';

export interface Reach {
  readonly changes: readonly FileChange[];
  readonly notes: readonly string[];
}

/** From a playbook's folder to the written collection's namespace. A link can stand at any of these steps. */
const STEPS = ['collections', 'collections/ansible_collections', 'collections/ansible_collections/playgraph'];

export async function reachPlaybooks(project: Project, folders: readonly string[]): Promise<Reach> {
  const { home } = project.workspace.source;
  const blind = folders.filter((folder) => !isLinked(home, folder));
  if (blind.length === 0) return { changes: [], notes: [] };
  const byLinks = (): Reach => {
    const links = blind.map((folder) => linkBeside(project, folder));
    return {
      changes: links.filter((link) => typeof link !== 'string'),
      notes: links.filter((link) => typeof link === 'string'),
    };
  };
  const config = await configToEdit(project.workspace);
  if (config === undefined) return byLinks();
  // Latin-1 keeps every byte.
  const present = bytesAt(config)?.toString('latin1') ?? '';
  const text = withCollectionsPath(present, home);
  if (!isOnJobPath(text, home) || (text !== present && blind.some((folder) => wouldStop(project, folder))))
    return byLinks();
  const variable = ['ANSIBLE_CONFIG', 'ANSIBLE_COLLECTIONS_PATH'].find((each) => project.catalog.paths.machine?.[each]);
  return {
    changes: changeTo(config, Buffer.from(text, 'latin1')),
    notes: variable
      ? [
          `${variable} is set in this environment, and overrides ansible.cfg. On this machine, playbooks in subfolders may not see the queries.`,
        ]
      : [],
  };
}

export const isLinked = (home: string, folder: string): boolean =>
  STEPS.some((step) => {
    const link = join(folder, step);
    const target = isLink(link) && destinationOf(resolve(dirname(link), readlinkSync(link)));
    return target === destinationOf(join(home, step));
  });

/** The project's ansible.cfg, if a job reads it and a commit would hold a change to it. */
export async function configToEdit({ files, source: { home } }: Workspace): Promise<string | undefined> {
  const path = join(home, 'ansible.cfg');
  const real = existsSync(path) && !leadsOutOf(home, path) ? destinationOf(path) : undefined;
  if (real === undefined || isInSubmodule(home, dirname(real))) return undefined;
  // AWX runs from the repository's root, and reads only the file there.
  if ((repositoryOf(home) ?? home) !== home || (await isIgnored(home, real))) return undefined;
  const { oddity } = files.read(real);
  if (oddity)
    throw new PlaygraphError(
      `Ansible refuses an ansible.cfg with ${oddity}. Save it as plain UTF-8 with LF line ends.`,
    );
  return real;
}

export const isInSubmodule = (home: string, folder: string): boolean =>
  [...upwards(folder, home)].some((each) => each !== home && existsSync(join(each, '.git')));

/** The link that shows the written collection to a folder's playbooks, or a note on why there can be none. */
function linkBeside(project: Project, folder: string): FileChange | string {
  const { workspace } = project;
  const { home } = workspace.source;
  const steps = wouldHideCollection(project, folder) || wouldStop(project, folder) ? STEPS.slice(-1) : STEPS;
  const step = steps.find((each) => !existsSync(join(folder, each)) && !isLink(join(folder, each)));
  const isFolderOrAbsent = (each: string): boolean =>
    statSync(join(folder, each), { throwIfNoEntry: false })?.isDirectory() ?? true;
  const path = step !== undefined && STEPS.every(isFolderOrAbsent) ? destinationOf(join(folder, step)) : undefined;
  if (step === undefined || path === undefined || !isWithin(home, path) || isInSubmodule(home, dirname(path)))
    return `The playbooks in ${workspace.label(folder)} do not see the queries, and no link can be committed there. Add an ansible.cfg to the repository's root, and run cover again.`;
  return { path, before: undefined, after: Buffer.from(posixRelative(dirname(path), join(home, step))), isLink: true };
}

const wouldStop = (project: Project, folder: string): boolean =>
  wouldStopJob(project, project.catalog.scopeAt(folder, true).collections);

/** Collections beside a playbook go before all others, so a link to all of the project's could change what a task runs. */
function wouldHideCollection({ workspace, catalog }: Project, folder: string): boolean {
  const own = join(workspace.source.home, 'collections');
  const seen = catalog.scopeAt(folder, true).collections;
  return catalog.rootScope.collections
    .all((name, path) => isWithin(own, path) && !name.startsWith('playgraph.'))
    .some(({ name }) => !isWithin(own, seen.get(name)?.path ?? own));
}
