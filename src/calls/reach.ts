// What a playbook reaches, and what reaches a file. Both follow visits, and so are true to each caller's variables.
import { memoized, remember, unique } from '../base/maps.js';
import { tasksOf, type Playbook } from '../content/playbook.js';
import type { Task } from '../content/task.js';
import type { CallSite, Definition, Unit } from './call.js';
import type { Calls } from './calls.js';
import type { TagSelection } from './tags/select.js';
import type { Visit, VisitCall } from './visit.js';

/** The best way from a playbook to a file or role: one with no guess if there is any, and else the shortest. */
export interface Way {
  /** Whether it leads through a name that a variable only could have. */
  readonly possible: boolean;
  /** The file or role before it on that way, and the call there. Undefined for the playbook itself. */
  readonly caller: { readonly unit: Unit; readonly site: CallSite } | undefined;
}

export class Reach {
  readonly #selected: (start: Unit) => ReadonlySet<unknown> | undefined;

  constructor(
    private readonly visits: Calls['visits'],
    selection?: TagSelection,
  ) {
    this.#selected = memoized((start) => {
      if (!selection) return undefined;
      if (start.type === 'playbook') return new Set(selection.byPlaybook.get(start)?.());
      const { roles, taskFiles, loads } = selection.calls;
      return new Set([...roles, ...taskFiles, ...loads.keys()]);
    });
  }

  /** The playbooks, roles and task files that a playbook reaches, itself included. */
  from(playbook: Playbook): Map<Unit, Way> {
    const ways = new Map<Unit, Way>([[playbook, { possible: false, caller: undefined }]]);
    this.visitsFrom(playbook, ({ unit }, { site, visit }, possible) => {
      if (!ways.has(visit.unit)) ways.set(visit.unit, { possible, caller: { unit, site } });
    });
    return ways;
  }

  /** Each visit under a playbook, with whether it is only possible. The certain ones come first, and the nearest of each. */
  visitsFrom(
    playbook: Playbook,
    onEnter?: (from: Visit, by: VisitCall, possible: boolean) => void,
  ): Map<Visit, boolean> {
    const visits = new Map(Array.from(this.startsOf(playbook), (visit) => [visit, false]));
    const guesses: [Visit, VisitCall][] = [];
    const enter = (from: Visit, by: VisitCall, possible: boolean): boolean => {
      if (visits.has(by.visit)) return false;
      visits.set(by.visit, possible);
      onEnter?.(from, by, possible);
      return true;
    };
    for (const from of visits.keys())
      for (const by of this.callsOf(from, playbook))
        if (by.call.possible) guesses.push([from, by]);
        else enter(from, by, false);
    for (const [from, by] of guesses)
      if (enter(from, by, true)) for (const next of this.callsOf(by.visit, playbook)) guesses.push([by.visit, next]);
    return visits;
  }

  /** The tasks that a playbook reaches. With tags, two playbooks may run different tasks of one file. */
  tasksFrom(playbook: Playbook, units: Iterable<Unit> = this.from(playbook).keys()): Task[] {
    const selected = this.#selected(playbook);
    const tasks = unique([...units].flatMap((unit) => (unit.type === 'role' ? [] : tasksOf(unit))));
    return selected ? tasks.filter((task) => selected.has(task)) : tasks;
  }

  /**
   * For each playbook, and each role or task file that none calls, the visits on its ways to those that have an ending.
   *
   * @param endingsAt Is also given all the visits that the start leads to.
   */
  to<Ending>(
    endingsAt: (visit: Visit, start: Unit, all: ReadonlySet<Visit>) => readonly Ending[],
  ): Map<Unit, Map<Visit, readonly Ending[]>> {
    const found = new Map<Unit, Map<Visit, readonly Ending[]>>();
    for (const [start, roots] of this.visits) {
      const all = visitsFrom(roots, (visit) => this.callsOf(visit, start));
      const onWays = new Map<Visit, readonly Ending[]>();
      for (const visit of all) {
        const endings = endingsAt(visit, start, all);
        if (endings.length > 0) onWays.set(visit, endings);
      }
      if (onWays.size === 0) continue;
      const callers = new Map<Visit, Visit[]>();
      for (const from of all)
        for (const { visit } of this.callsOf(from, start)) remember(callers, visit, () => []).push(from);
      for (const visit of onWays.keys())
        for (const caller of callers.get(visit) ?? []) remember(onWays, caller, () => []);
      found.set(start, onWays);
    }
    return found;
  }

  startsOf(start: Unit): ReadonlySet<Visit> {
    return this.visits.get(start) ?? new Set();
  }

  /** Whether the tags leave something in a run. */
  keeps(definition: Definition, start: Unit): boolean {
    return this.#selected(start)?.has(definition) ?? true;
  }

  /** The calls of a visit that the tags leave in a run. */
  callsOf({ calls }: Visit, start: Unit): readonly VisitCall[] {
    const selected = this.#selected(start);
    if (!selected) return calls;
    return calls.filter(
      ({ site, call }) => selected.has(call.target) && (!('isInclude' in site) || selected.has(site)),
    );
  }
}

export const reachOf = (calls: Calls, selection?: TagSelection): Reach => new Reach(calls.visits, selection);

export function visitsFrom(starts: Iterable<Visit>, callsOf: (visit: Visit) => readonly VisitCall[]): Set<Visit> {
  const all = new Set(starts);
  for (const from of all) for (const { visit } of callsOf(from)) all.add(visit);
  return all;
}

/** The playbooks, roles and task files that a playbook reaches whatever the tags, for a caller that needs no way to them. */
export function unitsUnder({ visits }: Calls, playbook: Playbook): Set<Unit> {
  const all = new Set(visits.get(playbook));
  const units = new Set<Unit>([playbook]);
  const add = ({ visit }: VisitCall): unknown => all.add(visit);
  all.forEach(({ unit, calls }) => {
    units.add(unit);
    calls.forEach(add);
  });
  return units;
}
