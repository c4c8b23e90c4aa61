import type { TaskContext } from '../calls/flow/task-context.js';
import { coverageOf, type ScanOptions } from '../coverage/cover.js';
import type { Coverage } from '../coverage/types.js';
import { ProjectGraph } from '../graph/project-graph.js';
import type { CallGraph } from '../graph/types.js';
import { requireContent, withProject } from '../project/open.js';
import type { TextSource } from '../source/open.js';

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
    requireContent(project);
    const content = new ProjectGraph(project);
    const coverage = await coverageOf(project, content.calls, options);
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
