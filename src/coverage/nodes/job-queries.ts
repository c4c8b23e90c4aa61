import type { Job } from '../../awx/job.js';
import { QuerySet } from '../../awx/match-query.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import type { Project, SourceOptions } from '../../project/open.js';
import { exemptionOf } from '../exempt.js';
import { judgeModule } from '../module-status.js';
import type { Verdict } from '../types.js';

export interface JobOptions extends Omit<SourceOptions, 'from' | 'exclude'> {
  /** The project or collection whose collections the job used. By default the working directory. */
  readonly project?: string;
}

/** The queries that a job of a project runs with, and why a module has none. */
export class JobQueries {
  readonly queries: QuerySet;

  constructor(private readonly project: Project) {
    this.queries = new QuerySet(project.catalog.loader, project.catalog.rootScope.collections, project.externalQueries);
  }

  judge(resolution: Resolution): Verdict {
    const { catalog, config } = this.project;
    const { workspace } = catalog.loader;
    return judgeModule(resolution, {
      workspace,
      collections: catalog.rootScope.collections,
      queries: this.queries,
      isExempt: exemptionOf(config.exempt),
      probe: undefined,
    });
  }

  /** AWX loads every query file before it looks at an event. */
  loseToBrokenFiles(job: Job): void {
    for (const { loadError, path } of this.queries.files.values()) {
      if (!loadError) continue;
      const message = `${this.project.catalog.loader.workspace.label(path)} can't be loaded: ${loadError.message} The whole job loses its nodes.`;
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
