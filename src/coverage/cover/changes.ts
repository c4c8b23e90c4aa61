// The files that carry a plan to the job.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import { areSameBytes, changeTo, destinationOf, leadsOutOf, type FileChange } from '../../base/file-changes.js';
import { unique } from '../../base/maps.js';
import { isWithin } from '../../base/paths.js';
import type { Project } from '../../project/open.js';
import { collectionFiles, isBlank, WRITTEN_FILES } from '../../queries/written/collection-files.js';
import { nameAfter } from '../../queries/written/identify.js';
import type { WrittenPlace } from '../../queries/written/place.js';
import { exceptionsFor } from '../../source/gitignore.js';
import { INJECTED, withInvocation } from './inject-invocation.js';
import type { Assessment } from './plan.js';
import { isInSubmodule, isLinked, reachPlaybooks } from './reach-playbooks.js';

export interface CoverChanges {
  readonly name: string;
  /** Null if there is no query to hold, and so no collection. */
  readonly version: string | null;
  readonly home: string;
  readonly changes: readonly FileChange[];
  /** What the user must know before committing. */
  readonly notes: readonly string[];
}

export async function coverChanges(
  project: Project,
  assessment: Assessment,
  injectsInvocation: boolean,
): Promise<CoverChanges> {
  const planned = await changesForQueries(project, assessment);
  if (!injectsInvocation) return planned;
  const { root, home } = project.workspace.source;
  const { plan, coverage } = assessment;
  const readsInvocation = (module: string): boolean => {
    const { query, context, resolution } = plan.choices.get(module) ?? {};
    return (
      (query ?? context?.existing.queries.find(resolution?.reportedAs ?? null))?.program.includes('invocation') === true
    );
  };
  const folders = coverage.playbooks
    .filter(({ file, modules }) => !file.startsWith('@') && modules.some(readsInvocation))
    .map(({ file }) => dirname(join(root, file)));
  const changes = await withInvocation(project, folders.length > 0 ? folders : [home], planned.changes);
  return { ...planned, changes, notes: [...planned.notes, ...(changes.length > 0 ? [INJECTED] : [])] };
}

async function changesForQueries(project: Project, { plan, place, coverage }: Assessment): Promise<CoverChanges> {
  const { workspace } = project;
  const { source } = workspace;
  const { fault, copies, isInProject } = place;
  if (fault)
    throw new PlaygraphError(
      `${workspace.label(fault.path)}:${fault.line ?? 1}: ${fault.message} Fix it, or delete it.`,
    );
  const name = nameAfter(plan.rivals, isInProject ? 'project' : 'shared', copies[0]?.name);
  const home = join(place.folder, ...name.split('.'));
  const written = collectionFiles(name, plan.queries, place, (path) => workspace.label(path));

  const subfolderOf = ({ file }: { file: string }): string[] => {
    const folder = dirname(join(source.root, file));
    const isOwn = !file.startsWith('@') && isWithin(source.home, folder) && !isWithin(place.folder, folder);
    return isOwn && folder !== source.home ? [folder] : [];
  };
  // A link to a collection that is gone would lead nowhere.
  const isLinkedTo = (): boolean =>
    copies.length > 0 && coverage.playbooks.flatMap(subfolderOf).some((folder) => isLinked(source.home, folder));
  if (plan.queries.size === 0 && isBlank(name, written) && !(isInProject && isLinkedTo()))
    return { name, version: null, home, changes: changesTo(place, home, new Map()), notes: [] };
  const own = changesTo(place, home, written.files);
  const result = { name, version: written.version, home };
  if (!isInProject) return { ...result, changes: own, notes: [] };

  const files = [...written.files.keys()].map((file) => join(home, file));
  const outside = files.find((path) => leadsOutOf(source.home, path));
  if (outside)
    throw new PlaygraphError(
      `${workspace.label(outside)} is behind a symlink that leads out of the project, so it could not be committed. Remove the link, or use --into.`,
    );
  const served = coverage.playbooks.filter(({ modules }) => modules.some((module) => plan.choices.get(module)?.query));
  const reach = await reachPlaybooks(project, unique(served.flatMap(subfolderOf)));
  const links = reach.changes.filter(({ isLink }) => isLink).map(({ path }) => path);
  const ours = files.filter((path) => WRITTEN_FILES.some((file) => path === join(home, file)));
  const { edited, stillIgnored } = await exceptionsFor(source.home, [
    ...ours.flatMap((path) => destinationOf(path) ?? []),
    ...links,
  ]);
  const changes = [...own, ...reach.changes, ...[...edited].flatMap(([path, bytes]) => changeTo(path, bytes))];

  const notes = [
    ...reach.notes,
    stillIgnored === undefined &&
      'git could not be asked whether it ignores these files. The queries reach a job only if they are committed, so check git status.',
    stillIgnored?.[0] !== undefined &&
      `git ignores ${workspace.label(stillIgnored[0])} by a rule that can't be overruled from within the project. The queries reach a job only if they are committed.`,
    isInSubmodule(source.home, home) &&
      'The collection is in a git submodule. Commit it there, and have the project in AWX track submodules.',
    changes.length > 0 &&
      existsSync(join(source.home, '.ansible-sign')) &&
      'The project is signed. Add these files to MANIFEST.in and sign the project again, or a controller that checks signatures will refuse it.',
  ];
  return { ...result, changes, notes: notes.filter((note) => typeof note === 'string') };
}

/** From the copies as they were read to one collection with these files. */
function changesTo({ copies }: WrittenPlace, home: string, files: ReadonlyMap<string, Buffer>): FileChange[] {
  const before = new Map(
    copies.flatMap((copy) => Array.from(copy.files, ([file, bytes]) => [join(copy.home, file), bytes])),
  );
  const after = new Map(Array.from(files, ([file, bytes]) => [join(home, file), bytes]));
  return unique([...after.keys(), ...before.keys()])
    .map((path) => ({ path, before: before.get(path), after: after.get(path) }))
    .filter((change) => !areSameBytes(change.before, change.after));
}
