import { LinkedProject } from '../graph/linked-project.js';
import { requireContent, withProject, type Project, type SourceOptions } from '../graph/project.js';
import type { TaskContext } from '../graph/task-context.js';
import type { CallGraph } from '../graph/types.js';
import { withJq } from '../queries/jq/jq.js';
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
  /** A task's callers and variables, by the shortest way from a playbook. `id` is its key in the graph. */
  context(id: string): TaskContext;
  /** The same for each way in which the task is reached, up to 32. */
  contexts(id: string): TaskContext[];
}

/**
 * Reads Ansible content without running it.
 *
 * @param source A folder, a playbook or task file, a git URL, an archive, or YAML as `{ text }`.
 * @throws PlaygraphError when the source or an option can't be used. A bad file in it is only a diagnostic.
 */
export function scan(source: string | TextSource = '.', options: ScanOptions = {}): Promise<ScanResult> {
  return withProject(source, options, 'content', async (project) => {
    const { content, coverage } = await scanProject(project, options);
    // Templates and inventories must be read while a clone or an unpacked archive is still there.
    if (project.isTemporary) void content.flow;
    return {
      coverage,
      get graph() {
        return content.graph;
      },
      context: (id) => content.contextsOf(id, 1)[0] as TaskContext,
      contexts: (id) => content.contextsOf(id),
    };
  });
}

export async function scanProject(
  project: Project,
  options: ScanOptions,
): Promise<{ content: LinkedProject; coverage: Coverage }> {
  requireContent(project);
  const { catalog, config, declared, externalQueries, samples } = project;
  const content = new LinkedProject(project);
  const coverage = await withJq((jq) =>
    assess(catalog, content.linked, {
      isExempt: exemptionOf(options.exempt ?? config.exempt),
      prober: new Prober(catalog, externalQueries, samples, jq),
      declared,
      listsOwnModules: options.from === undefined && catalog.store.workspace.source.file === undefined,
    }),
  );
  return { content, coverage };
}
