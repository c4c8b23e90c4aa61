// A run may see less than the one that wrote its baseline. What it did not look at must not be taken for mended.
import { resolve } from 'node:path';
import { PlaygraphError } from '../base/errors.js';
import { unique } from '../base/maps.js';
import { isWithin, upwards } from '../base/paths.js';
import type { Calls } from '../calls/calls.js';
import { haveSameTags, type Baseline } from '../coverage/baseline.js';
import { unreadFilesOf } from '../coverage/gates.js';
import type { Coverage, TaskRow } from '../coverage/types.js';
import type { Project } from '../project/open.js';
import type { SourceInfo } from '../source/open.js';

/**
 * Whether a file, by its name in reports, was within a run. One that is gone from the source was.
 *
 * @param others The files that the run looked at beside playbooks and task files.
 */
export function readFilesOf(
  { workspace, isWhole }: Project,
  calls: Calls,
  others: readonly string[] = [],
): (file: string) => boolean {
  const paths = [...calls.playbooks, ...calls.taskFiles].map(({ path }) => path);
  const reached = new Set([...paths, ...others].map((path) => workspace.label(path)));
  const unread = unreadFilesOf(workspace.diagnostics.sorted());
  return (file) => {
    if (unread.some((each) => file === each || file.startsWith(`${each}/`))) return false;
    const path = resolve(workspace.source.root, file);
    // What is installed or lies outside the source is read only as far as it is found and reached.
    if (!isWhole || file.startsWith('@') || !workspace.contains(path)) return reached.has(file);
    return !workspace.isExcluded(path);
  };
}

/** Refuses to renew a baseline from a part of its source or from another one, where files have other names. */
export function requireSameSource(
  { workspace }: Project,
  earlier: Partial<SourceInfo> | undefined,
  names: readonly string[],
  baseline: string,
): void {
  const { files, source } = workspace;
  // Locations are not compared, since a project may be checked out anywhere.
  const then =
    earlier?.kind === 'directory' && source.boundary === undefined
      ? [files.realPath(resolve(String(earlier.location), earlier.subdir ?? ''))]
      : [];
  const above = [...upwards(source.root, source.boundary)].slice(1);
  const isAt = (folder: string, name: string): boolean => files.isFile(resolve(folder, name));
  const own = unique(names).filter((name) => !name.startsWith('@'));
  const gone = own.filter((name) => !isAt(source.root, name));
  // A folder above that has all the files is the baseline's source. One namesake there may be chance.
  const isPart = gone.length > 0 && above.some((folder) => own.every((name) => isAt(folder, name)));
  // Another checkout of the project may lack some of the files, but not all.
  const isOther = gone.length === own.length && then.some((folder) => gone.some((name) => isAt(folder, name)));
  const elsewhere = isPart || isOther ? gone[0] : undefined;
  const around = then.find((folder) => folder !== source.root && isWithin(folder, source.root));
  const missed = elsewhere ?? own.find((name) => around !== undefined && isAt(around, name));
  if (missed !== undefined) throw narrowerThan(baseline, missed);
}

/** A coverage baseline's figures are those of one scan, so a narrower one can't be joined with it, and is refused. */
export function requireWholeScan(
  project: Project,
  calls: Calls,
  before: Baseline,
  after: Coverage,
  path: string,
): void {
  const { files, source } = project.workspace;
  const names = before.tasks.map(({ file }) => file);
  requireSameSource(project, before.source, names, path);

  const keyOf = ({ file, name, action }: TaskRow): string => JSON.stringify([file, name, action]);
  const present = new Set(after.tasks.map(keyOf));
  const absent = before.tasks.filter((task) => !present.has(keyOf(task)));
  const hasOtherTags = after.tags !== undefined && !haveSameTags(before, after);
  const wasRead = readFilesOf(project, calls);
  const playbooksOf = ({ playbooks }: Baseline): string => playbooks.map(({ file }) => file).join();
  const hasSameStart = project.isWhole || playbooksOf(before) === playbooksOf(after);
  const lacksTargets = after.diagnostics.some(({ code }) => /^missing-(role|include|playbook)$/.test(code));

  const isUnseen = ({ file, caller }: TaskRow): boolean => {
    if (file.startsWith('@')) return hasOtherTags || (!wasRead(file) && (lacksTargets || !hasSameStart));
    const place = resolve(source.root, file);
    if (!files.isFile(place)) return lacksTargets && /(^|\/)(roles|ansible_collections)\//.test(file);
    if (hasOtherTags || project.workspace.isExcluded(place)) return true;
    // From the same playbooks, a file that was called and is not reached now has been taken out of use.
    return !wasRead(file) && !(hasSameStart && caller !== null && !lacksTargets);
  };
  const unseen = absent.find(isUnseen);
  if (unseen) throw narrowerThan(path, unseen.file);
}

function narrowerThan(baseline: string, file: string): PlaygraphError {
  return new PlaygraphError(
    `${baseline} can't be updated by this run, which does not cover everything in that baseline, such as ${file}. Use the source and options that made it, or leave out -o; to start a new baseline, leave out --baseline.`,
  );
}
