// What a playbook reaches, and what reaches a file. Both follow visits, and so are true to each caller's variables.
import { memoized, remember, unique } from '../base/maps.js';
import { tasksOf, type Playbook } from '../content/playbook.js';
import type { Task } from '../content/task.js';
import type { CallSite, Definition, Unit } from './call.js';
import type { Calls } from './calls.js';
import type { TagSelection } from './tags/select.js';
import type { Visit } from './visit.js';

/** The best way from a playbook to a file or role: one with no guess if there is any, and else the shortest. */
export interface Way {
  /** Whether it leads through a name that a variable only could have. */
  readonly possible: boolean;
  /**
   * The file or role before it on that way, and the call there. Undefined for the playbook itself.
   * A role may be called twice with other variables, so `way` is not always the best way to `unit`.
   */
  readonly caller: { readonly unit: Unit; readonly site: CallSite; readonly way: Way } | undefined;
}

export type VisitCall = Visit['calls'][number];

export class Reach {
  readonly #selected: (playbook: Playbook) => ReadonlySet<unknown> | undefined;

  constructor(
    private readonly calls: Calls,
    private readonly selection?: TagSelection,
  ) {
    this.#selected = memoized((playbook) => selection && new Set(selection.byPlaybook.get(playbook)?.()));
  }

  /** The playbooks, roles and task files that a playbook reaches, itself included. */
  from(playbook: Playbook): Map<Unit, Way> {
    const start: Way = { possible: false, caller: undefined };
    const ways = new Map<Unit, Way>([[playbook, start]]);
    const visits = new Map(Array.from(this.calls.visits.get(playbook) ?? [], (visit) => [visit, start]));
    const guesses: [Visit, VisitCall][] = [];
    const take = (from: Visit, { site, visit }: VisitCall, possible: boolean): void => {
      if (visits.has(visit)) return;
      const way = { possible, caller: { unit: from.unit, site, way: visits.get(from) as Way } };
      visits.set(visit, way);
      if (!ways.has(visit.unit)) ways.set(visit.unit, way);
    };
    for (const from of visits.keys())
      for (const each of this.callsOf(from, playbook))
        if (each.call.possible) guesses.push([from, each]);
        else take(from, each, false);
    for (const [from, each] of guesses) {
      if (visits.has(each.visit)) continue;
      take(from, each, true);
      for (const next of this.callsOf(each.visit, playbook)) guesses.push([each.visit, next]);
    }
    return ways;
  }

  /** The tasks that a playbook reaches. With tags, two playbooks may run different tasks of one file. */
  tasksFrom(playbook: Playbook, units: Iterable<Unit> = this.from(playbook).keys()): Task[] {
    const selected = this.#selected(playbook);
    const tasks = unique([...units].flatMap((unit) => (unit.type === 'role' ? [] : tasksOf(unit))));
    return selected ? tasks.filter((task) => selected.has(task)) : tasks;
  }

  /** For each playbook that leads to one of some visits, the visits on all its ways there. */
  to(isEnd: (visit: Visit, playbook: Playbook) => boolean): Map<Playbook, Set<Visit>> {
    const found = new Map<Playbook, Set<Visit>>();
    for (const playbook of this.selection?.byPlaybook.keys() ?? this.calls.playbooks) {
      const visits = new Set(this.calls.visits.get(playbook));
      const callers = new Map<Visit, Visit[]>();
      for (const from of visits)
        for (const { visit } of this.callsOf(from, playbook)) {
          visits.add(visit);
          remember(callers, visit, () => []).push(from);
        }
      const onWays = new Set([...visits].filter((visit) => isEnd(visit, playbook)));
      for (const visit of onWays) for (const caller of callers.get(visit) ?? []) onWays.add(caller);
      if (onWays.size > 0) found.set(playbook, onWays);
    }
    return found;
  }

  /** Whether the tags leave something in a playbook's run. */
  keeps(definition: Definition, playbook: Playbook): boolean {
    return this.#selected(playbook)?.has(definition) ?? true;
  }

  /** The calls of a visit that the tags leave in a playbook's run. */
  callsOf({ calls }: Visit, playbook: Playbook): readonly VisitCall[] {
    const selected = this.#selected(playbook);
    if (!selected) return calls;
    return calls.filter(
      ({ site, call }) => selected.has(call.target) && (!('isInclude' in site) || selected.has(site)),
    );
  }
}

export const reachOf = (calls: Calls, selection?: TagSelection): Reach => new Reach(calls, selection);
