import { PlaygraphError } from '../base/errors.js';
import { Callers, MOST_PATHS } from '../calls/call-paths.js';
import type { Definition } from '../calls/call.js';
import type { Calls } from '../calls/calls.js';
import { describeContext, type TaskContext } from '../calls/flow/task-context.js';
import type { Project } from '../project/open.js';
import { graphPartsOf, type GraphParts, type Readers } from './parts.js';
import { ProjectGraph } from './project-graph.js';

/** The graph of what some tags select. Variables flow as in the whole, since Ansible loads roles whatever their tags. */
class SelectedGraph extends ProjectGraph {
  #callers: Callers | undefined;

  constructor(
    project: Project,
    calls: Calls,
    private readonly selected: Calls,
  ) {
    super(project, calls);
  }

  override partsWith(readers: Readers): GraphParts {
    const { selected } = this;
    const kept = new Set<Definition>([...selected.playbooks, ...selected.roles, ...selected.taskFiles]);
    for (const definition of kept) for (const { target } of selected.from(definition)) kept.add(target);
    const left = [...readers].map(
      ([setter, all]) => [setter, new Map([...all].filter(([reader]) => kept.has(reader)))] as const,
    );
    return graphPartsOf(this.project, selected, new Map(left));
  }

  override contextsOf(id: string, most = MOST_PATHS): TaskContext[] {
    const item = this.itemOf(id);
    if (!item) return super.contextsOf(id, most);
    if (!this.graph.hasNode(id)) throw new PlaygraphError(`${id} is left out by the tags. Scan without them.`);
    return (this.#callers ??= new Callers(this.selected))
      .pathsTo(item, MOST_PATHS)
      .slice(0, most)
      .map((callPath) => describeContext(this.project.workspace, this.flow, callPath));
  }
}

export function graphOf({
  project,
  calls,
  selected,
}: {
  project: Project;
  calls: Calls;
  selected: Calls;
}): ProjectGraph {
  const graph = selected === calls ? new ProjectGraph(project, calls) : new SelectedGraph(project, calls, selected);
  // Templates and inventories must be read while a clone or an unpacked archive is still there.
  if (project.isTemporary) void graph.flow;
  return graph;
}
