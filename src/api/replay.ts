import { noEvents, readEvents } from '../awx/events/read.js';
import { withJq } from '../awx/jq/run.js';
import type { Diagnostic } from '../base/diagnostics.js';
import { JobQueries } from '../coverage/job-queries.js';
import { ReplayedJobs } from '../coverage/replay/jobs.js';
import { nodesReport, type NodesReport } from '../coverage/replay/nodes-report.js';
import { withProject } from '../project/open.js';
import { settingsOf, type JobOptions } from './options.js';

/**
 * The rows that AWX would store for the events of one or more jobs, and every loss.
 *
 * @param events ansible-runner artifact folders, files of `ansible-runner -j` output, or saved `job_events` pages.
 */
export async function replay(events: string | readonly string[], options: JobOptions = {}): Promise<NodesReport> {
  return withProject(options.project ?? '.', settingsOf('replay', options), 'collections', (project) =>
    withJq(async (jq) => {
      const jobs = new ReplayedJobs(
        new JobQueries(project),
        project.catalog.rootScope,
        jq,
        project.workspace.files.limits,
      );
      const diagnostics: Diagnostic[] = [];
      for (const input of new Set([events].flat())) {
        const earlier = diagnostics.length;
        let found = 0;
        for await (const batch of readEvents(input, diagnostics)) {
          found += batch.events.length;
          await jobs.add(batch);
        }
        if (found === 0) throw noEvents(input, diagnostics.slice(earlier));
      }
      const named = await jobs.finish(diagnostics);
      return nodesReport(named, [...project.workspace.diagnostics.sorted(), ...diagnostics]);
    }),
  );
}
