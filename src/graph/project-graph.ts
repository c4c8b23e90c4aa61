import { PlaygraphError } from '../base/errors.js';
import type { Calls } from '../calls/calls.js';
import { describeContext, type TaskContext } from '../calls/flow/task-context.js';
import { MOST_PATHS, VariableFlow } from '../calls/flow/winning-definition.js';
import { followCalls } from '../calls/follow.js';
import type { ContentItem } from '../content/item.js';
import { describeRequirements } from '../content/requirements.js';
import type { Project } from '../project/open.js';
import { buildGraph } from './build.js';
import type { CallGraph } from './types.js';

/** A project with its calls followed. What only some commands need is worked out on first use. */
export class ProjectGraph {
  readonly calls: Calls;
  #flow: VariableFlow | undefined;
  #graph: CallGraph | undefined;
  #byId: Map<string, ContentItem> | undefined;

  constructor(readonly project: Project) {
    this.calls = followCalls(project);
  }

  get flow(): VariableFlow {
    const { catalog, variables } = this.project;
    return (this.#flow ??= new VariableFlow(catalog.loader, this.calls, variables));
  }

  get graph(): CallGraph {
    const { catalog, declared } = this.project;
    return (this.#graph ??= buildGraph(
      catalog,
      this.calls,
      describeRequirements(catalog.loader, declared),
      this.flow.readers(),
    ));
  }

  /** The content behind a node's key. */
  itemOf(id: string): ContentItem | undefined {
    const { playbooks, roles, taskFiles } = this.calls;
    this.#byId ??= new Map(
      [...playbooks, ...roles, ...taskFiles, ...this.flow.callers.written].flatMap((item) =>
        'id' in item ? [[item.id, item]] : [],
      ),
    );
    return this.#byId.get(id);
  }

  contextsOf(id: string, most = MOST_PATHS): TaskContext[] {
    const item = this.itemOf(id);
    if (!item) throw new PlaygraphError(`${id} is the key of no task. Take one from coverage.tasks or from the graph.`);
    return this.flow.callers
      .pathsTo(item, MOST_PATHS)
      .slice(0, most)
      .map((callPath) => describeContext(this.project.catalog.loader.workspace, this.flow, callPath));
  }
}
