import { join } from 'node:path';
import { makeFolder } from '../base/atomic-write.js';
import type { Diagnostic } from '../base/diagnostics.js';
import { PlaygraphError } from '../base/errors.js';
import { applyChanges, areSameBytes, bytesAt, removeIfEmpty, type FileChange } from '../base/file-changes.js';
import { withLock } from '../base/lock.js';
import { posixRelative } from '../base/paths.js';
import { coverChanges } from '../coverage/cover/changes.js';
import { coverReport, type CoverReport } from '../coverage/cover/cover-report.js';
import { whyTasksMayBeUnseen } from '../coverage/cover/unseen-tasks.js';
import type { Coverage } from '../coverage/types.js';
import { openProject } from '../project/open.js';
import type { ProjectSettings } from '../project/settings.js';
import type { RealResults } from '../queries/real-results.js';
import { isUnchanged, type WrittenPlace } from '../queries/written/place.js';
import type { CoverResult } from '../report/cover-text.js';
import { repositoryOf } from '../source/git-plumbing.js';
import type { Source } from '../source/open.js';
import { assessAndPlan } from './assess-and-plan.js';
import { assess } from './assess.js';
import { withControllerJobs } from './controller/with-jobs.js';
import { follow } from './follow.js';
import { readJobResults } from './given-events.js';
import { settingsOf, type ControllerJobOptions } from './options.js';
import type { ScanOptions } from './scan.js';

export interface CoverOptions extends ScanOptions, ControllerJobOptions {
  /** Real results to draft from and to prove on: anything that `replay` reads. */
  readonly events?: readonly string[];
  /** Another collections folder to write to, such as one that is built into an image. No other file is touched. */
  readonly into?: string;
  /** Say what would change, and write nothing. */
  readonly dryRun?: boolean;
  /** Take out the queries that no task uses. It is refused if a task may have gone unseen. */
  readonly prune?: boolean;
  /** Take the names of newer queries in place of the committed ones. */
  readonly rename?: boolean;
  /** Turn on the setting that puts modules' arguments in results, which some queries need from ansible-core 2.21. */
  readonly injectInvocation?: boolean;
}

/** Each attempt that fails is another run's success, so this many runs may write to one folder at once. */
const MOST_ATTEMPTS = 100;

/**
 * Writes one small collection with the queries that a project lacks, and makes sure that its jobs see it.
 *
 * @param source A project's folder, or a playbook in it. A URL or an archive needs `into` or `dryRun`.
 */
export async function cover(source = '.', options: CoverOptions = {}): Promise<CoverReport> {
  return (await coverWithChanges(source, options)).report;
}

export async function coverWithChanges(source: string, options: CoverOptions): Promise<CoverResult> {
  const settings = settingsOf('cover', options);
  const [into, isDryRun] = [options.into ?? undefined, Boolean(options.dryRun)];
  const [prune, rename] = [Boolean(options.prune), Boolean(options.rename)];
  if (typeof source !== 'string' || source === '-')
    throw new PlaygraphError("cover needs a project's folder, not text.");
  if (prune && into !== undefined)
    throw new PlaygraphError(
      "--prune is refused with --into, since other projects' tasks may use those queries. Leave it out.",
    );
  const injectsInvocation = Boolean(options.injectInvocation);
  if (injectsInvocation && into !== undefined)
    throw new PlaygraphError(
      '--inject-invocation is refused with --into, which touches no other file. Set inject_invocation = True in ansible.cfg by hand.',
    );
  const diagnostics: Diagnostic[] = [];
  const events = await withControllerJobs(options, settings, diagnostics, (jobs) =>
    readJobResults([...(options.events ?? []), ...jobs.map((job) => job.events())], settings.limits.depth, diagnostics),
  );
  const attempt = async (): Promise<CoverResult | undefined> => {
    using project = await openProject(source, settings, 'content');
    const followed = await follow(project, settings);
    const assessment = await assessAndPlan(followed, {
      into,
      events,
      prune,
      rename,
      injectsInvocation,
      writes: true,
    });
    const before = injectsInvocation ? await assess(followed, events) : assessment.coverage;
    const { coverage, place } = assessment;
    const opened = project.workspace.source;
    if (opened.boundary !== undefined && place.isInProject && !isDryRun)
      throw new PlaygraphError(
        `${opened.info.location} can't be written to. Run cover in a clone of it, or use --into.`,
      );
    const unseen = prune && whyTasksMayBeUnseen(project, followed.calls);
    if (unseen)
      throw new PlaygraphError(
        `--prune is refused, since playgraph may not have seen every task and could remove a query that one still needs. ${unseen} Once that is resolved, run cover --prune again. Or delete the unused entries from event_query.yml by hand and run cover.`,
      );
    const planned = await coverChanges(project, assessment, injectsInvocation);
    if (!isDryRun && !(await writeUnlessChanged(place, planned.changes))) return undefined;
    // What was written is scanned as the user would, so that no figure rests on the plan alone.
    const again = {
      ...settings,
      warn: () => {},
      collectionsPaths: [
        ...settings.collectionsPaths,
        ...(place.isInProject || !planned.version ? [] : [place.folder]),
      ],
    };
    const isSettled = isDryRun || (planned.changes.length === 0 && place.isInProject);
    // An error in a file that is written again, such as a merge conflict, is gone.
    const mended = planned.changes.map(({ path }) => posixRelative(join(place.folder, '..'), path));
    const lasting = coverage.diagnostics.filter(({ file }) => !mended.some((path) => file.endsWith(path)));
    const errors = lasting.filter(({ severity }) => severity === 'error');
    const predicted = (isDryRun ? coverage.afterCover?.summary : undefined) ?? coverage.summary;
    const after = isSettled
      ? { summary: predicted, tasks: planned.changes.length > 0 ? [] : coverage.tasks, diagnostics: lasting }
      : await scanAgain(opened.boundary === undefined ? source : opened, again, events);
    const top = isDryRun ? (repositoryOf(opened.home) ?? opened.home) : opened.home;
    return {
      report: {
        ...coverReport(opened.root, assessment, planned, after, [...errors, ...diagnostics]),
        before: before.summary,
      },
      changes: planned.changes.map((change) => ({ ...change, file: posixRelative(top, change.path) })),
      isDryRun,
      prefix: opened.boundary === undefined ? posixRelative(process.cwd(), opened.root) : '',
    };
  };
  // A plan is made again if another run wrote first, so that it builds on that run's queries and names.
  for (let attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
    const result = await attempt();
    if (result) return result;
  }
  throw new PlaygraphError(
    'Something else keeps changing the written collection. Run cover again when that has ended.',
  );
}

async function scanAgain(source: string | Source, settings: ProjectSettings, events: RealResults): Promise<Coverage> {
  using project = await openProject(source, settings, 'content');
  return await assess(await follow(project, settings), events);
}

/** False, with nothing written, if the files are no longer those that the plan was made for. */
async function writeUnlessChanged(place: WrittenPlace, changes: readonly FileChange[]): Promise<boolean> {
  if (changes.length === 0) return true;
  const top = join(place.folder, '..', ...(place.isInProject ? ['..'] : []));
  const isWritten = await withLock(join(makeFolder(place.folder), '.playgraph-lock'), async () => {
    const isCurrent = isUnchanged(place) && changes.every(({ path, before }) => areSameBytes(bytesAt(path), before));
    if (isCurrent) await applyChanges(changes, place.folder);
    return isCurrent;
  });
  removeIfEmpty(place.folder, top);
  return isWritten;
}
