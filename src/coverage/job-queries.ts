import type { QuerySet } from '../awx/match-query.js';
import type { Need } from '../catalog/modules/need/judge.js';
import type { PluginScope } from '../catalog/plugin-scope.js';
import type { Resolution } from '../catalog/resolve-module.js';
import type { Project } from '../project/open.js';
import { installedQueries } from '../queries/installed-queries.js';
import { judgeModule } from './module-status.js';
import { Expectations } from './need.js';
import type { ReplayedJob } from './replay/losses.js';
import type { Verdict } from './types.js';

/** The queries that a job of a project runs with, and why a module has none. */
export class JobQueries {
  readonly queries: QuerySet;

  readonly #expectations: Expectations;

  constructor(
    private readonly project: Project,
    private readonly scope: PluginScope = project.catalog.rootScope,
  ) {
    this.#expectations = new Expectations(project);
    this.queries = installedQueries(project.loader, scope.collections, project.externalQueries);
  }

  judge(resolution: Resolution): Verdict & { readonly need: Need | undefined } {
    const { workspace } = this.project;
    const { collections } = this.scope;
    const { need, isExempt } = this.#expectations.of(resolution, collections, this.queries);
    const evidence = { workspace, collections, queries: this.queries, isExempt, probe: undefined };
    return { ...judgeModule(resolution, evidence), need };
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
