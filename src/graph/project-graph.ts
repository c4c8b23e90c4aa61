import { PlaygraphError } from '../base/errors.js';
import { MOST_PATHS } from '../calls/call-paths.js';
import type { Calls } from '../calls/calls.js';
import { describeContext, type TaskContext } from '../calls/flow/task-context.js';
import { VariableFlow } from '../calls/flow/winning-definition.js';
import type { ContentItem } from '../content/content-item.js';
import type { Project } from '../project/open.js';
import { buildGraph } from './build.js';
import type { CallGraph } from './types.js';

/** A project with its calls followed. What only some commands need is worked out on first use. */
export class ProjectGraph {
  #flow: VariableFlow | undefined;
  #graph: CallGraph | undefined;
  #byId: Map<string, ContentItem> | undefined;

  constructor(
    readonly project: Project,
    readonly calls: Calls,
  ) {}

  get flow(): VariableFlow {
    const { loader, variables } = this.project;
    return (this.#flow ??= new VariableFlow(loader, this.calls, variables));
  }

  get graph(): CallGraph {
    return (this.#graph ??= buildGraph(this.project, this.calls, this.flow.readers()));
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
      .map((callPath) => describeContext(this.project.workspace, this.flow, callPath));
  }
}
