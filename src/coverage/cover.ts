import type { Linked } from '../graph/linked.js';
import type { Project, SourceOptions } from '../graph/project.js';
import { withJq } from '../queries/jq/jq.js';
import { Prober } from '../queries/prober.js';
import { assess } from './assess.js';
import { exemptionOf } from './exempt.js';
import type { Coverage } from './types.js';

export interface ScanOptions extends SourceOptions {
  /** Modules for which no query is expected; `*` stands for any text. Replaces the default list. */
  readonly exempt?: readonly string[];
}

/** The coverage of linked content. It needs no call graph, so the `scan` command never loads one. */
export function coverageOf(project: Project, linked: Linked, options: ScanOptions): Promise<Coverage> {
  const { catalog, config, declared, externalQueries, samples } = project;
  return withJq((jq) =>
    assess(catalog, linked, {
      isExempt: exemptionOf(options.exempt ?? config.exempt),
      prober: new Prober(catalog, externalQueries, samples, jq),
      declared,
      listsOwnModules: options.from === undefined && catalog.store.workspace.source.file === undefined,
    }),
  );
}
