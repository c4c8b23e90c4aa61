import type { Diagnostic } from '../base/diagnostics.js';
import { PlaygraphError } from '../base/errors.js';
import { applyChanges } from '../base/file-changes.js';
import { posixRelative } from '../base/paths.js';
import { coverChanges } from '../coverage/cover/changes.js';
import { coverReport, type CoverReport } from '../coverage/cover/cover-report.js';
import { readRealResults } from '../queries/real-results.js';
import type { CoverResult } from '../report/cover-text.js';
import { withControllerJobs } from './controller/with-jobs.js';
import { settingsOf, type ControllerJobOptions } from './options.js';
import { withScan, type ScanOptions } from './scan.js';

export interface CoverOptions extends ScanOptions, ControllerJobOptions {
  /** Real results to draft from and to prove on: anything that `replay` reads. */
  readonly events?: readonly string[];
  /** Another collections folder to write to, such as one that is built into an image. No other file is touched. */
  readonly into?: string;
  /** Say what would change, and write nothing. */
  readonly dryRun?: boolean;
}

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
  const { into, dryRun: isDryRun = false } = options;
  if (typeof source !== 'string' || source === '-')
    throw new PlaygraphError("cover needs a project's folder, not text.");
  const diagnostics: Diagnostic[] = [];
  const results = await withControllerJobs(options, settings, diagnostics, (jobs) =>
    readRealResults(
      [...(options.events ?? []), ...jobs.map((job) => job.events())],
      settings.limits.depth,
      diagnostics,
    ),
  );
  const request = { into: into ?? undefined, results, isPartial: settings.exclude.length > 0 };
  return withScan(
    source,
    settings,
    options,
    async (assessment, project) => {
      const { coverage, place } = assessment;
      const opened = project.workspace.source;
      if (opened.boundary !== undefined && place.isInProject && !isDryRun)
        throw new PlaygraphError(
          `${opened.info.location} can't be written to. Run cover in a clone of it, or use --into.`,
        );
      const planned = coverChanges(project, assessment);
      if (!isDryRun) await applyChanges(planned.changes);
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
      const after = isSettled
        ? ((isDryRun ? coverage.afterCover?.summary : undefined) ?? coverage.summary)
        : await withScan(
            opened.boundary === undefined ? source : opened,
            again,
            options,
            (each) => each.coverage.summary,
          );
      const errors = coverage.diagnostics.filter(({ severity }) => severity === 'error');
      const report = coverReport(opened.root, assessment, planned, after, [...errors, ...diagnostics]);
      return {
        report,
        changes: planned.changes,
        isDryRun,
        prefix: opened.boundary === undefined ? posixRelative(process.cwd(), opened.root) : '',
      };
    },
    request,
  );
}
