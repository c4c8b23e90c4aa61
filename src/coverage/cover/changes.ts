// The files that carry a plan to the job.
import { join } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import { bytesAt, changeTo, leadsOutOf, type FileChange } from '../../base/file-changes.js';
import { withCollectionsPath } from '../../catalog/add-collections-path.js';
import type { Project } from '../../project/open.js';
import { collectionFiles, QUERY_FILE, WRITTEN_FILES } from '../../queries/written/collection-files.js';
import { nameAfter } from '../../queries/written/identify.js';
import { GitIgnores } from '../../source/gitignore.js';
import type { Assessment } from '../coverage.js';
import type { PlaybookRow } from '../types.js';

export interface CoverChanges {
  readonly name: string;
  /** Null if there is no query to hold, and so no collection. */
  readonly version: string | null;
  readonly home: string;
  readonly changes: readonly FileChange[];
  /** What the user must know before committing. */
  readonly notes: readonly string[];
}

export function coverChanges({ workspace, catalog }: Project, { plan, place, coverage }: Assessment): CoverChanges {
  const { file, folder, isInProject } = place;
  if (file?.loadError)
    throw new PlaygraphError(
      `${workspace.label(file.path)}:${file.loadError.line ?? 1}: ${file.loadError.message} Mend it, or delete it.`,
    );
  const homeOf = (collection: string): string => join(folder, ...collection.split('.'));
  const name = nameAfter(plan.rivals, isInProject ? 'project' : 'shared', file?.collection);
  const [home, oldHome] = [homeOf(name), homeOf(file?.collection ?? name)];
  const written =
    plan.queries.size === 0
      ? undefined
      : collectionFiles(name, plan.queries, plan.earlier, (each) => bytesAt(join(oldHome, each))?.toString());
  const own = [
    ...[...(written?.texts ?? [])].flatMap(([each, text]) => changeTo(join(home, each), Buffer.from(text))),
    ...(file && (!written || home !== oldHome)
      ? WRITTEN_FILES.flatMap((each) => changeTo(join(oldHome, each), undefined))
      : []),
  ];
  const result = { name, version: written?.version ?? null, home };
  if (!written || !isInProject) return { ...result, changes: own, notes: [] };

  const root = workspace.source.home;
  const isBlind = ({ file: playbook, modules }: PlaybookRow): boolean =>
    join(workspace.source.root, playbook, '..') !== root && modules.some((module) => plan.choices.get(module)?.query);
  const path = join(root, 'ansible.cfg');
  const config = coverage.playbooks.some(isBlind)
    ? changeTo(path, Buffer.from(withCollectionsPath(bytesAt(path)?.toString('latin1') ?? '', root), 'latin1'))
    : undefined;
  const isNewConfig = config?.some(({ before }) => !before) ?? false;
  const { machine } = catalog.paths;
  const ignores = new GitIgnores(root, machine === undefined);
  // An ansible.cfg that is hidden on purpose may hold a token.
  for (const each of [...WRITTEN_FILES.map((name) => join(home, name)), ...(isNewConfig ? [path] : [])])
    ignores.reveal(each);
  const changes = [
    ...own,
    ...(config ?? []),
    ...[...ignores.edited].flatMap(([each, text]) => changeTo(each, Buffer.from(text, 'latin1'))),
  ];
  const outside = changes.find((change) => leadsOutOf(root, change.path));
  if (outside)
    throw new PlaygraphError(
      `${workspace.label(outside.path)} lies behind a link that leads out of the project, so no commit would hold it. Remove the link, or use --into.`,
    );

  const variable = ['ANSIBLE_CONFIG', 'ANSIBLE_COLLECTIONS_PATH'].find((each) => machine?.[each]);
  const notes = [
    isNewConfig &&
      'ansible.cfg is new, for the playbooks in subfolders. In this folder Ansible no longer reads ~/.ansible.cfg or /etc/ansible/ansible.cfg: copy what you need from them.',
    config &&
      ignores.isNested &&
      "This folder is not its repository's root. AWX runs from the root and reads only the ansible.cfg there, so add this folder's collections to that file's collections_path, or playbooks in subfolders do not see the queries.",
    config &&
      ignores.hides(path) &&
      'A rule of git ignores ansible.cfg. Unless it is committed, playbooks in subfolders do not see the queries.',
    config &&
      variable &&
      `${variable} is set here, and goes before ansible.cfg. On this machine, playbooks in subfolders may not see the queries.`,
    ignores.hides(join(home, QUERY_FILE)) &&
      'git ignores a folder above the project. The queries reach a job only if they are committed.',
  ];
  return { ...result, changes, notes: notes.filter((note) => typeof note === 'string') };
}
