import { isType, type Frame, type Play, type Role, type Step, type Task } from '../content/model.js';
import { groupBy, remember } from '../source/maps.js';
import type { Linked } from './linked.js';

/** The frames from an entry point down to one piece of content. */
export type Chain = readonly Frame[];

/** The links read upwards: for each piece of content, what holds or calls it. */
export class Callers {
  /** Every play, block, task and entry, in the order written. */
  readonly written: Exclude<Frame, Role | { text: string }>[] = [];
  readonly #parents = new Map<Frame, { frames: Frame[]; isEntryPoint?: boolean }[]>();
  readonly #roles = new Map<Frame, Role | undefined>();
  readonly #under = new Map<string, Set<Frame>>();

  constructor(private readonly linked: Linked) {
    const add = (child: Frame, frames: Frame[], isEntryPoint?: boolean): unknown =>
      remember(this.#parents, child, () => []).push({ frames, isEntryPoint });
    const hold = (parent: Frame, children: readonly Callers['written'][number][], role: Role | undefined): void => {
      for (const child of children) {
        add(child, [parent]);
        if (this.#roles.has(child)) continue;
        this.#roles.set(child, role);
        this.written.push(child);
        if (isType(child, 'play') || isType(child, 'block')) hold(child, childrenOf(child), role);
      }
    };
    for (const playbook of linked.playbooks) hold(playbook, playbook.entries, undefined);
    for (const role of linked.roles) hold(role, role.dependencies, role);
    for (const file of linked.taskFiles) hold(file, file.steps, linked.roleOf.get(file));
    for (const [site, links] of linked.links) {
      for (const { kind, target, tasksFrom } of links) {
        const role = target.type === 'taskfile' && kind.endsWith('_from') ? linked.roleOf.get(target) : undefined;
        add(target, role ? [site, role] : [site], tasksFrom !== undefined);
      }
    }
  }

  roleOf(frame: Frame): Role | undefined {
    return this.#roles.get(frame);
  }

  parentOf(frame: Frame): Frame | undefined {
    return this.#parents.get(frame)?.[0]?.frames[0];
  }

  /** Whether a keyword is written on a piece of content, or above it on any way there. */
  isUnder(keyword: string, frame: Frame): boolean {
    return remember(this.#under, keyword, () => this.#spread(keyword)).has(frame);
  }

  #spread(keyword: string): Set<Frame> {
    const edges = [...this.#parents].flatMap(([child, parents]) => parents.map((parent) => ({ child, ...parent })));
    const below = groupBy(edges, ({ frames }) => frames[0]);
    const whole = new Set<Frame>(this.written.filter(({ data }) => data.has(keyword)));
    const entered = new Set<Frame>();
    const stack = [...whole].map((frame) => ({ frame, isEntryPoint: false }));
    for (let next = stack.pop(); next; next = stack.pop()) {
      for (const { child, isEntryPoint = false } of below.get(next.frame) ?? []) {
        const seen = isEntryPoint ? entered : whole;
        if (seen.has(child) || (next.isEntryPoint && this.#isMainOf(next.frame, child))) continue;
        seen.add(child);
        stack.push({ frame: child, isEntryPoint });
      }
    }
    return new Set([...whole, ...entered]);
  }

  /** A call with `tasks_from` reaches a role, but not this file of it. */
  #isMainOf(role: Frame, file: Frame | undefined): boolean {
    const links = isType(role, 'role') ? this.linked.links.get(role) : undefined;
    return links?.some(({ kind, target }) => kind === 'tasks' && target === file) ?? false;
  }

  /** Up to `most` different chains that end in a frame, those from a playbook first. */
  chainsTo(end: Frame, most: number): Chain[] {
    type Path = { readonly frame: Frame; readonly below: Path | undefined };
    const chains: Frame[][] = [];
    const entered = new Map<Frame, number>();
    // Breadth first, and no frame more than `most` times, so cycles end and diamonds stay small.
    const queue: Path[] = [{ frame: end, below: undefined }];
    for (const path of queue) {
      const needsMain = this.#isMainOf(path.frame, path.below?.frame);
      const parents = (this.#parents.get(path.frame) ?? []).filter(({ isEntryPoint }) => !(needsMain && isEntryPoint));
      const fresh = parents.filter(({ frames }) => parents.length === 1 || !contains(path, frames[0]));
      if (fresh.length === 0) chains.push(unfold(path));
      if (chains.length >= most) break;
      for (const { frames } of fresh) {
        const times = entered.get(frames[0] as Frame) ?? 0;
        entered.set(frames[0] as Frame, times + 1);
        if (times < most) queue.push(frames.reduceRight<Path>((below, frame) => ({ frame, below }), path));
      }
    }
    function unfold(path: Path): Frame[] {
      const frames: Frame[] = [];
      for (let step: Path | undefined = path; step; step = step.below) frames.push(step.frame);
      return frames;
    }
    function contains(path: Path, frame: Frame | undefined): boolean {
      for (let step: Path | undefined = path; step; step = step.below) if (step.frame === frame) return true;
      return false;
    }
    const fromPlaybook = (chain: Chain): number => Number(chain[0] !== undefined && isType(chain[0], 'playbook'));
    const role = this.roleOf(end);
    const whole = (chains.length > 0 ? chains : [[end]]).map((chain) =>
      role && !chain.includes(role) && !fromPlaybook(chain) ? [role, ...chain] : chain,
    );
    return whole.sort((a, b) => fromPlaybook(b) - fromPlaybook(a));
  }
}

/** In the order of a run. */
export function childrenOf(holder: Play | Exclude<Step, Task>): (Step | Play['roles'][number])[] {
  const steps = (wanted: boolean): Step[] =>
    holder.sections.filter(({ name }) => (name === 'pre_tasks') === wanted).flatMap((section) => section.steps);
  return [...steps(true), ...(holder.type === 'play' ? holder.roles : []), ...steps(false)];
}
