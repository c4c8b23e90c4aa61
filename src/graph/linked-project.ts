import type { Frame } from '../content/model.js';
import { describeRequirements } from '../content/requirements.js';
import { PlaygraphError } from '../source/errors.js';
import { buildGraph } from './build.js';
import { MOST_CHAINS, VariableFlow } from './flow.js';
import { link } from './link.js';
import type { Linked } from './linked.js';
import type { Project } from './project.js';
import { describeContext, type TaskContext } from './task-context.js';
import type { CallGraph } from './types.js';

/** A project with its calls followed. What only some commands need is worked out on first use. */
export class LinkedProject {
  readonly linked: Linked;
  #flow: VariableFlow | undefined;
  #graph: CallGraph | undefined;
  #byId: Map<string, Frame> | undefined;

  constructor(readonly project: Project) {
    this.linked = link(project);
  }

  get flow(): VariableFlow {
    const { catalog, variables } = this.project;
    return (this.#flow ??= new VariableFlow(catalog.store, this.linked, variables));
  }

  get graph(): CallGraph {
    const { catalog, declared } = this.project;
    return (this.#graph ??= buildGraph(
      catalog,
      this.linked,
      describeRequirements(catalog.store, declared),
      this.flow.readers(),
    ));
  }

  /** The content behind a node's key. */
  frameOf(id: string): Frame | undefined {
    const { playbooks, roles, taskFiles } = this.linked;
    this.#byId ??= new Map(
      [...playbooks, ...roles, ...taskFiles, ...this.flow.callers.written].flatMap((frame) =>
        'id' in frame ? [[frame.id, frame]] : [],
      ),
    );
    return this.#byId.get(id);
  }

  contextsOf(id: string, most = MOST_CHAINS): TaskContext[] {
    const frame = this.frameOf(id);
    if (!frame)
      throw new PlaygraphError(`${id} is the key of no task. Take one from coverage.tasks or from the graph.`);
    return this.flow.callers
      .chainsTo(frame, MOST_CHAINS)
      .slice(0, most)
      .map((chain) => describeContext(this.project.catalog.store.workspace, this.flow, chain));
  }
}
