import type { QuerySet } from '../../awx/match-query.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import type { Project } from '../../project/open.js';
import { installedQueries } from '../../queries/installed-queries.js';
import { exemptionOf } from '../exempt.js';
import { judgeModule } from '../module-status.js';
import type { Verdict } from '../types.js';
import type { ReplayedJob } from './losses.js';

/** The queries that a job of a project runs with, and why a module has none. */
export class JobQueries {
  readonly queries: QuerySet;

  constructor(private readonly project: Project) {
    this.queries = installedQueries(project.loader, project.catalog.rootScope.collections, project.externalQueries);
  }

  judge(resolution: Resolution): Verdict {
    const { workspace, catalog, config } = this.project;
    return judgeModule(resolution, {
      workspace,
      collections: catalog.rootScope.collections,
      queries: this.queries,
      isExempt: exemptionOf(config.exempt),
      probe: undefined,
    });
  }

  /** AWX loads every query file before it looks at an event. */
  loseToBrokenFiles(job: ReplayedJob): void {
    for (const { loadError, path } of this.queries.files.values()) {
      if (!loadError) continue;
      const message = `${this.project.workspace.label(path)} can't be loaded: ${loadError.message} The whole job loses its nodes.`;
      job.lose({
        reason: 'query-file-invalid',
        severity: 'error',
        consequence: 'job-lost',
        module: null,
        task: null,
        message,
      });
    }
  }
}
