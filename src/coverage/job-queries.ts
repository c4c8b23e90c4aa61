import type { Resolution } from '../catalog/resolve.js';
import type { Project, SourceOptions } from '../graph/project.js';
import type { Job } from '../queries/job.js';
import { QuerySet } from '../queries/query-set.js';
import { exemptionOf } from './exempt.js';
import { judgeModule } from './judge-module.js';
import type { Verdict } from './types.js';

export interface JobOptions extends Omit<SourceOptions, 'from' | 'exclude'> {
  /** The project or collection whose collections the job used. By default the working directory. */
  readonly project?: string;
}

/** The queries that a job of a project runs with, and why a module has none. */
export class JobQueries {
  readonly queries: QuerySet;

  constructor(private readonly project: Project) {
    this.queries = new QuerySet(project.catalog.store, project.catalog.rootScope.collections, project.externalQueries);
  }

  judge(resolution: Resolution): Verdict {
    const { catalog, config } = this.project;
    const { workspace } = catalog.store;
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
    for (const { fault, path } of this.queries.files.values()) {
      if (!fault) continue;
      const message = `${this.project.catalog.store.workspace.label(path)} can't be loaded: ${fault.message} The whole job loses its nodes.`;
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
