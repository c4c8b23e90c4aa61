import { describeRequirements } from '../content/requirements.js';
import { buildGraph } from '../graph/build.js';
import { link } from '../graph/link.js';
import { requireContent, withProject, type Project, type SourceOptions } from '../graph/project.js';
import type { CallGraph } from '../graph/types.js';
import { withJq, type Jq } from '../queries/jq/jq.js';
import { Prober } from '../queries/prober.js';
import type { TextSource } from '../source/source.js';
import { assess } from './assess.js';
import { exemptionOf } from './exempt.js';
import type { Coverage } from './types.js';

export interface ScanOptions extends SourceOptions {
  /** Modules for which no query is expected; `*` stands for any text. Replaces the default list. */
  readonly exempt?: readonly string[];
}

export interface ScanResult {
  /** The call graph. It is built on first use. */
  readonly graph: CallGraph;
  readonly coverage: Coverage;
}

/**
 * Reads Ansible content without running it.
 *
 * @param source A folder, a playbook or task file, a git URL, an archive, or YAML as `{ text }`.
 * @throws PlaygraphError when the source or an option can't be used. A bad file in it is only a diagnostic.
 */
export function scan(source: string | TextSource = '.', options: ScanOptions = {}): Promise<ScanResult> {
  return withProject(source, options, 'content', (project) => withJq((jq) => scanProject(project, options, jq)));
}

async function scanProject(project: Project, options: ScanOptions, jq: Jq): Promise<ScanResult> {
  requireContent(project);
  const { catalog, inventory, config, declared, externalQueries } = project;
  const linked = link(catalog, inventory);
  const coverage = await assess(catalog, linked, {
    isExempt: exemptionOf(options.exempt ?? config.exempt),
    prober: new Prober(catalog, externalQueries, project.samples, jq),
    declared,
    listsOwnModules: options.from === undefined && catalog.store.workspace.source.file === undefined,
  });
  let graph: CallGraph | undefined;
  return {
    coverage,
    get graph() {
      return (graph ??= buildGraph(catalog, linked, describeRequirements(catalog.store, declared)));
    },
  };
}
