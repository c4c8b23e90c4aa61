// The nodes and edges that the explorer may draw. An edge is a step that the scan found on some playbook's way.
import { groupBy, remember } from '../../../base/maps.js';
import type { Status } from '../../../coverage/types.js';
import type { Unit } from '../data.js';
import { data, lazy, stored, type Task } from './model.js';
import { playbooks, stepTo, units, type Playbook, type Step } from './reach.js';

export interface GraphNode {
  readonly key: string;
  readonly type: Unit['type'] | 'module';
  readonly name: string;
}

export const WORST_FIRST: readonly Status[] = ['unknown', 'uncovered', 'blocked', 'covered', 'exempt'];

export const nodes = lazy(() => {
  const modules = data.modules?.map(({ fqcn }) => ({ type: 'module' as const, file: fqcn })) ?? [];
  return new Map(
    [...units, ...modules].map(({ type, file }): [string, GraphNode] => [
      `${type}:${file}`,
      { key: `${type}:${file}`, type, name: file },
    ]),
  );
});

export const nodeOf = ({ type, file }: Unit): GraphNode => nodes().get(`${type}:${file}`) as GraphNode;
const fileOf = ({ file }: Task): GraphNode | undefined =>
  nodes().get(`taskfile:${file}`) ?? nodes().get(`playbook:${file}`);

export function worstOf(tasks: readonly Task[]): Status {
  return WORST_FIRST.find((status) => tasks.some(({ kind }) => kind.status === status)) ?? 'exempt';
}

/** What no playbook reaches, with the calls that are written in it. */
const unreached = lazy(() => {
  const reached = new Set([...playbooks.values()].flatMap(({ steps }) => steps.map(({ unit }) => nodeOf(unit))));
  const calls = (data.routes?.unreached ?? []).map(([from, to, isPossible]) => ({
    from: nodeOf(units[from] as Unit),
    to: nodeOf(units[to] as Unit),
    isPossible: isPossible === 1,
  }));
  return { calls, tasks: stored.filter((task) => !reached.has(fileOf(task) as GraphNode)) };
});

/** The files and roles that nothing calls. */
export const roots = lazy((): GraphNode[] => {
  const called = new Set(unreached().calls.map(({ to }) => to));
  for (const { steps } of playbooks.values())
    for (const { unit, before } of steps) if (before) called.add(nodeOf(unit));
  return units.map(nodeOf).filter((node) => !called.has(node));
});

export class CallGraph {
  /** For each caller and what it calls, whether the call is only possible. */
  readonly calls = new Map<GraphNode, Map<GraphNode, boolean>>();
  readonly #statuses = new Map<GraphNode, Status>();

  /** The ways of some playbooks to their tasks, or only to those of one module. */
  constructor(some: readonly Playbook[], module?: string) {
    const isWanted = ({ kind }: Task): boolean => module === undefined || kind.module === module;
    const seen = new Set<Step>();
    const addWay = (last: Step | undefined): void => {
      for (let step = last; step?.before && !seen.has(step); step = step.before) {
        seen.add(step);
        this.#connect(nodeOf(step.before.unit), nodeOf(step.unit), step.isPossible && !step.before.isPossible);
      }
    };
    const tasks = new Set(unreached().tasks.filter(isWanted));
    for (const playbook of some) {
      if (module === undefined) playbook.steps.forEach(addWay);
      for (const task of playbook.tasks.filter(isWanted)) {
        tasks.add(task);
        if (module !== undefined) addWay(stepTo(playbook, task));
      }
    }
    this.#addUnreached(module === undefined ? undefined : unreached().tasks.filter(isWanted));
    this.#addTasks([...tasks], module);
  }

  /** A playbook has the worst status of its own tasks, and any other node the worst that is drawn below it. */
  statusOf(node: GraphNode): Status {
    const playbook = node.type === 'playbook' ? playbooks.get(node.name) : undefined;
    if (playbook) return worstOf(playbook.tasks);
    return (
      this.#statuses.get(node) ?? data.modules?.find(({ fqcn }) => `module:${fqcn}` === node.key)?.status ?? 'exempt'
    );
  }

  /** Some nodes and those from which drawn edges lead to them, the nearest first. */
  withCallers(starts: Iterable<GraphNode>): Set<GraphNode> {
    const edges = [...this.calls].flatMap(([from, targets]) => Array.from(targets.keys(), (to) => ({ from, to })));
    return upwards(starts, edges);
  }

  #connect(from: GraphNode, to: GraphNode, isPossible: boolean): void {
    const targets = remember(this.calls, from, () => new Map<GraphNode, boolean>());
    targets.set(to, isPossible && (targets.get(to) ?? true));
  }

  #addUnreached(only: readonly Task[] | undefined): void {
    const { calls } = unreached();
    const wanted =
      only &&
      upwards(
        only.flatMap((task) => fileOf(task) ?? []),
        calls,
      );
    for (const { from, to, isPossible } of calls) if (!wanted || wanted.has(to)) this.#connect(from, to, isPossible);
  }

  #addTasks(tasks: readonly Task[], module: string | undefined): void {
    const byStatus = groupBy(tasks, ({ kind }) => kind.status);
    for (const status of WORST_FIRST.toReversed()) {
      const own = byStatus.get(status) ?? [];
      for (const node of this.withCallers(own.flatMap((task) => fileOf(task) ?? []))) this.#statuses.set(node, status);
      for (const task of own) {
        const [from, to] = [fileOf(task), nodes().get(`module:${task.kind.module}`)];
        if (to) this.#statuses.set(to, status);
        // Exempt modules would crowd out the rest.
        if (from && to && (status !== 'exempt' || module !== undefined)) this.#connect(from, to, false);
      }
    }
  }
}

function upwards(starts: Iterable<GraphNode>, edges: readonly { from: GraphNode; to: GraphNode }[]): Set<GraphNode> {
  const [found, into] = [new Set(starts), groupBy(edges, ({ to }) => to)];
  for (const node of found) for (const { from } of into.get(node) ?? []) found.add(from);
  return found;
}
