import { withJq } from '../awx/jq/run.js';
import type { Calls } from '../calls/calls.js';
import type { Project, SourceOptions } from '../project/open.js';
import { Prober } from '../queries/probe/prober.js';
import { assess } from './coverage.js';
import { exemptionOf } from './exempt.js';
import type { Coverage } from './types.js';

export interface ScanOptions extends SourceOptions {
  /** Modules for which no query is expected; `*` stands for any text. Replaces the default list. */
  readonly exempt?: readonly string[];
}

/** The coverage of linked content. It needs no call graph, so the `scan` command never loads one. */
export function coverageOf(project: Project, calls: Calls, options: ScanOptions): Promise<Coverage> {
  const { catalog, config, declared, externalQueries, samples } = project;
  return withJq((jq) =>
    assess(catalog, calls, {
      isExempt: exemptionOf(options.exempt ?? config.exempt),
      prober: new Prober(catalog, externalQueries, samples, jq),
      declared,
      listsOwnModules: options.from === undefined && catalog.loader.workspace.source.file === undefined,
    }),
  );
}
