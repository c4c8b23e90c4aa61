import { PlaygraphError } from '../base/errors.js';
import { Callers, MOST_PATHS } from '../calls/call-paths.js';
import type { CallSite, Definition } from '../calls/call.js';
import type { Calls } from '../calls/calls.js';
import { ReachingDefinitions } from '../calls/flow/reaching-definitions.js';
import { readersOf } from '../calls/flow/readers.js';
import { describeContext, type TaskContext } from '../calls/flow/task-context.js';
import { VariableFlow } from '../calls/flow/winning-definition.js';
import { sureSteps } from '../calls/sure-steps.js';
import type { TagSelection } from '../calls/tags/select.js';
import { isType, type ContentItem } from '../content/content-item.js';
import { isDynamic } from '../content/include.js';
import type { Project } from '../project/open.js';
import { UseReader } from '../variables/uses.js';
import { buildGraph } from './build.js';
import { withFiles } from './file-nodes.js';
import { graphPartsOf, type GraphParts, type Readers } from './parts.js';
import { ProjectReach } from './project-reach.js';
import type { CallGraph } from './types.js';

/** A project with its calls followed. What only some commands need is worked out on first use. */
export class ProjectGraph {
  #callers: Callers | undefined;
  #reaching: ReachingDefinitions | undefined;
  #flow: VariableFlow | undefined;
  #graph: CallGraph | undefined;
  #callGraph: CallGraph | undefined;
  #reach: ProjectReach | undefined;
  #sure: Set<Definition> | undefined;
  #selectedCallers: Callers | undefined;
  #byId: Map<string, ContentItem> | undefined;

  constructor(
    readonly project: Project,
    readonly calls: Calls,
    /** The calls that tags select. Variables flow by all calls, since Ansible loads roles whatever their tags. */
    readonly selected = calls,
    private readonly selection?: TagSelection,
  ) {}

  get reach(): ProjectReach {
    return (this.#reach ??= new ProjectReach(this.project, this.calls, this.selection));
  }

  get callers(): Callers {
    return (this.#callers ??= new Callers(this.calls));
  }

  get reaching(): ReachingDefinitions {
    return (this.#reaching ??= new ReachingDefinitions(this.calls, this.project.variables, this.callers));
  }

  /** This reads every template and every use of a variable, so ask for `callers` or `reaching` where they will do. */
  get flow(): VariableFlow {
    const { loader, variables } = this.project;
    return (this.#flow ??= new VariableFlow(loader, this.calls, variables, this.reaching));
  }

  get graph(): CallGraph {
    return (this.#graph ??= buildGraph(this.allParts()));
  }

  /** The graph without variables' edges and without the files that hold no tasks, both of which are costly. */
  get callGraph(): CallGraph {
    return (this.#callGraph ??= buildGraph(this.partsWith(new Map())));
  }

  allParts(): GraphParts {
    return withFiles(this.project.workspace, this.partsWith(this.readers()), this.reach.reads());
  }

  partsWith(readers: Readers): GraphParts {
    return graphPartsOf(this.project, this.selected, readers);
  }

  /** Which tasks read the variables that others set. This does not work out the whole flow, which is costly. */
  readers(): Readers {
    return readersOf(this.reaching, this.#flow?.reader ?? new UseReader(this.project.loader));
  }

  /** Whether a run may never look for a call's target. It does for an import under any condition. */
  maySkip(site: CallSite): boolean {
    if (!isType(site, 'task') || !isDynamic(site)) return false;
    return !(this.#sure ??= sureSteps(this.calls, this.calls.starts)).has(site);
  }

  /** The content behind a node's key. */
  itemOf(id: string): ContentItem | undefined {
    const { playbooks, roles, taskFiles } = this.calls;
    this.#byId ??= new Map(
      [...playbooks, ...roles, ...taskFiles, ...this.callers.written].flatMap((item) =>
        'id' in item ? [[item.id, item]] : [],
      ),
    );
    return this.#byId.get(id);
  }

  contextsOf(id: string, most = MOST_PATHS): TaskContext[] {
    const item = this.itemOf(id);
    if (!item)
      throw new PlaygraphError(`${id} is not the key of any task. Take one from coverage.tasks or from the graph.`);
    const isByTags = this.selected !== this.calls;
    if (isByTags && !this.callGraph.hasNode(id))
      throw new PlaygraphError(`${id} is left out by the tags. Scan without them.`);
    const callers = isByTags ? (this.#selectedCallers ??= new Callers(this.selected)) : this.callers;
    return callers
      .pathsTo(item, MOST_PATHS)
      .slice(0, most)
      .map((callPath) => describeContext(this.project.workspace, this.flow, callPath));
  }
}

export function graphOf(
  followed: Pick<ProjectGraph, 'project' | 'calls' | 'selected'> & { selection?: TagSelection },
): ProjectGraph {
  const graph = new ProjectGraph(followed.project, followed.calls, followed.selected, followed.selection);
  // Templates and inventories must be read while a clone or an unpacked archive is still there.
  if (followed.project.isTemporary) void [graph.flow, graph.reach.reads()];
  return graph;
}
