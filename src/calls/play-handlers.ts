import { remember } from '../base/maps.js';
import { isDynamic } from '../content/include.js';
import { stepsInLoadingOrder, type Play, type TaskFile } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import { stepsIn, tasksIn, type Step, type Task } from '../content/task.js';
import { definitionOf, mainsAt, nodeOf, type Call, type CallSite, type EntryPoint } from './call.js';
import type { Calls } from './calls.js';
import { notifiedBy, notifyingPart } from './handler-names.js';
import type { FilledName } from './templated-includes.js';
import type { FilledIn } from './trace.js';

type Unit = Play | Role | EntryPoint | TaskFile;

export interface Handler {
  readonly task: Task;
  readonly role: Role | undefined;
}

export interface Notifier {
  readonly step: Step;
  readonly role: Role | undefined;
  /** What it notifies, as written. */
  readonly names: readonly FilledName[];
}

/** What is written in one unit. */
interface Contents {
  /** In the order in which Ansible loads them. */
  readonly sites: readonly CallSite[];
  readonly notifiers: readonly Notifier[];
  /** In the order in which Ansible searches them. */
  readonly handlers: readonly Handler[];
}

/** The notifications and handlers of one play. */
interface HandlerScope {
  readonly notifiers: readonly Notifier[];
  /** Whether every call in it was followed to a certain target. */
  readonly isCertain: boolean;
  /** The handlers that are there from the start, in the order in which Ansible searches them, or those that an include brings. */
  readonly handlers: (late: boolean) => readonly Handler[];
}

/** To `load` a unit is to read its calls; to `list` it is to add its handlers to the play's. */
interface Move {
  readonly to: 'load' | 'list';
  readonly unit: Unit;
}

export function handlerScopes(calls: Calls): (units: readonly Unit[], filledIn: FilledIn) => HandlerScope {
  const imports = new Map<TaskFile, Map<Role | undefined, Handler[]>>();
  const handlersIn = (file: TaskFile, role: Role | undefined): Handler[] =>
    remember(
      remember(imports, file, () => new Map<Role | undefined, Handler[]>()),
      role,
      () => tasksIn(file.steps).map((task) => ({ task, role })),
    );
  const known = new Map<Unit, Contents>();
  const contents = (unit: Unit): Contents => remember(known, unit, () => contentsOf(calls, unit));
  return (units, filledIn) => {
    const loading = new Loading(calls, filledIn, contents);
    const early = loading.follow(
      units.flatMap((unit) => movesOfStart(calls, unit, filledIn)),
      false,
    );
    const late = loading.follow(loading.included, true);
    return {
      notifiers: [...loading.loaded].reverse().flatMap((unit) => contents(unit).notifiers),
      isCertain: loading.isCertain,
      handlers: (isLate) =>
        withImports(
          calls,
          (isLate ? late : early).map((unit) => contents(unit).handlers),
          filledIn,
          handlersIn,
        ),
    };
  };
}

/** The handlers of a play's `roles` come first, then its own, and then those of each role that is imported. */
function movesOfStart(calls: Calls, unit: Unit, filledIn: FilledIn): Move[] {
  const roles = unit.type === 'play' ? calls.at(unit.roles, filledIn) : [];
  return [...roles.map((call) => move('list', call)), { to: 'list', unit }, { to: 'load', unit }];
}

function move(to: Move['to'], call: Call): Move {
  return { to, unit: nodeOf(call) as Unit };
}

/** Repeats how Ansible loads a play, backwards: of a role that is loaded again and again only the last time counts. */
class Loading {
  readonly loaded = new Set<Unit>();
  /** What waits for an include to run. */
  readonly included: Move[] = [];
  isCertain = true;

  constructor(
    private readonly calls: Calls,
    private readonly filledIn: FilledIn,
    private readonly contents: (unit: Unit) => Contents,
  ) {}

  /** Gives the units whose handlers are listed, the last first. */
  follow(moves: readonly Move[], isLate: boolean): Unit[] {
    const listed: Unit[] = [];
    const done = { list: new Set<Unit>(), load: new Set<Unit>() };
    const stack = [...moves];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { to, unit } = next;
      if (done[to].has(unit)) continue;
      done[to].add(unit);
      if (to === 'list') listed.push(unit);
      else this.loaded.add(unit);
      if (to === 'list' && definitionOf(unit).type !== 'role') continue;
      for (const site of this.contents(unit).sites) {
        const waits = !isLate && 'isInclude' in site && isDynamic(site);
        this.#addMoves(site, next, waits ? this.included : stack);
      }
    }
    return listed;
  }

  #addMoves(site: CallSite, { to, unit }: Move, into: Move[]): void {
    const { calls, filledIn } = this;
    const outgoing = mainsAt(unit.type === 'entry-point' ? unit : undefined, calls.atSite(site, filledIn));
    this.isCertain &&= !(
      (filledIn.calls.get(site)?.includes(undefined) ?? ('line' in site && calls.unfollowed.has(site))) ||
      outgoing.some(({ possible }) => possible)
    );
    if (to === 'list') {
      for (const call of outgoing) if (call.kind !== 'tasks') into.push(move('list', call));
      return;
    }
    for (const call of outgoing) into.push(move('load', call));
    for (const call of outgoing)
      if (call.kind.endsWith('_role') || call.kind === 'handlers_from') into.push(move('list', call));
  }
}

function contentsOf(calls: Calls, unit: Unit): Contents {
  if (unit.type === 'entry-point') return contentsOf(calls, unit.role);
  if (unit.type === 'role') return { sites: [...unit.dependencies, unit], notifiers: [], handlers: [] };
  const role = unit.type === 'taskfile' ? calls.roleOf.get(unit) : undefined;
  const top = unit.type === 'play' ? stepsInLoadingOrder(unit) : unit.steps;
  const steps = stepsIn(top);
  const includes = steps.filter((step) => step.type === 'task').filter(({ isInclude }) => isInclude);
  return {
    sites: [...(unit.type === 'play' ? unit.roles : []), ...includes],
    notifiers: steps
      .filter(notifyingPart)
      .map((step) => ({ step, role, names: notifiedBy(step).map((text) => ({ text, possible: false })) })),
    handlers: inSearchOrder(top)
      .filter((task) => calls.handlers.get(task) === 'listed')
      .map((task) => ({ task, role })),
  };
}

/** Ansible searches the last block first, but each from its top. A run of tasks outside blocks is one block. */
function inSearchOrder(steps: readonly Step[]): Task[] {
  const blocks: Step[][] = [];
  steps.forEach((step, index) => {
    if (step.type === 'task' && steps[index - 1]?.type === 'task') blocks.at(-1)?.push(step);
    else blocks.push([step]);
  });
  return blocks.reverse().flatMap((block) => tasksIn(block));
}

/** An import is replaced by what it imports, so it is no handler itself. */
function withImports(
  calls: Calls,
  lists: readonly (readonly Handler[])[],
  filledIn: FilledIn,
  handlersIn: (file: TaskFile, role: Role | undefined) => readonly Handler[],
): Handler[] {
  const all: Handler[] = [];
  const imported = new Set<Call['target']>();
  const add = (handler: Handler): void => {
    const files = handler.task.isInclude
      ? calls.atSite(handler.task, filledIn).filter(({ kind }) => kind === 'import_tasks')
      : undefined;
    if (!files?.length) return void all.push(handler);
    for (const { target } of files) {
      if (target.type !== 'taskfile' || imported.has(target)) continue;
      imported.add(target);
      handlersIn(target, handler.role).forEach(add);
    }
  };
  for (const list of lists) list.forEach(add);
  return all;
}
