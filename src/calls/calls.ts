import { groupBy, remember } from '../base/maps.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import type { Collection } from '../catalog/collection.js';
import type { Resolution } from '../catalog/resolve-module.js';
import { isType, type ContentItem } from '../content/content-item.js';
import { tasksOf, type Play, type Playbook, type TaskFile } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import { hasNoLog } from '../content/secrets.js';
import type { Block, Task } from '../content/task.js';
import type { ArgumentSet } from './arguments/request.js';
import {
  mainsAt,
  type Call,
  type CallNode,
  type CallSite,
  type Definition,
  type EntryPoint,
  type Unit,
} from './call.js';
import type { Wanted } from './missing-targets.js';
import type { Located } from './search/target.js';
import { Trace, type FilledIn } from './trace.js';
import type { Visit } from './visit.js';
import type { NoLog, Site } from './walk-context.js';

/** What Ansible makes of a task when one caller loads it. Another caller may bring other collections, or `no_log`. */
export interface TaskLoad {
  readonly resolution: Resolution;
  readonly collections: CollectionSet;
  readonly noLog: NoLog | undefined;
  readonly checkMode: boolean;
  readonly possible: boolean;
  readonly caller: Site | undefined;
  /** Only for a module whose arguments were asked for. */
  readonly argumentSets: readonly ArgumentSet[] | undefined;
  /** Whether such a task was loaded by a test, whose variables say nothing of a job. */
  readonly isOfTest: boolean;
}

/** A collection that the content uses, and a place that does. */
export interface CollectionUse {
  readonly found: Collection | undefined;
  readonly site?: Site;
}

/** A `notify` that no handler of a play answers. */
export interface MissingHandler extends Site {
  readonly name: string;
  readonly message: string;
  /** Why the play may succeed all the same. */
  readonly unless: 'skipped' | 'allowed' | undefined;
}

const SHORT_LIST = 32;

/** Content with its calls followed and its actions resolved. */
export class Calls {
  readonly playbooks = new Set<Playbook>();
  readonly taskFiles = new Set<TaskFile>();
  readonly roles = new Set<Role>();
  /** The playbooks, roles and task files that the walk began with. */
  readonly starts: (Playbook | Role | TaskFile)[] = [];
  /** Those of the starts, and of each imported playbook, which has one for each way in which its importers differ. */
  readonly visits = new Map<Unit, Set<Visit>>();
  readonly bySite = new Map<CallSite, Call[]>();
  readonly notifies = new Map<Block | Task, Call[]>();
  /** The paths of the files in which a `notify` is written. */
  readonly notifyingFiles = new Set<string>();
  readonly loads = new Map<Task, TaskLoad[]>();
  readonly handlers = new Map<Task, 'listed' | 'included'>();
  /** The role that a task file was first reached in. */
  readonly roleOf = new Map<TaskFile, Role>();
  /** Calls whose target was not found. */
  readonly unfollowed = new Map<CallSite & Site, { wanted: Wanted; name: string; located: Located }>();
  /** The collections that roles and playbooks were asked of. */
  readonly collections = new Map<string, CollectionUse>();
  /** The plays that run with `error_on_missing_handler` off. */
  readonly allowMissingHandlers = new Set<Play>();
  readonly missingHandlers: MissingHandler[] = [];
  /** The collection that a role was found in. */
  readonly collectionOf = new Map<Role, string>();

  readonly #entryPoints = new Map<Role, Map<string, EntryPoint>>();
  readonly #traces = new Map<Definition, Trace>();
  /** Where each target stands in a long list of calls. */
  readonly #positions = new Map<Call[], Map<Definition, number[]>>();
  readonly #expected = new Map<CallSite, number>();
  #possible = 0;

  constructor(private readonly mostPossible: number) {}

  /**
   * Whether templated names are no longer matched against what they could mean. Each of many files may name any other,
   * and those calls would grow with the square of the project.
   */
  get isFull(): boolean {
    return this.#possible >= this.mostPossible;
  }

  /** Counts a site's possible targets as soon as they are found, since walking the first may find many more. */
  expect(site: CallSite, { targets, templated }: Located): void {
    const more = templated ? targets.length - (this.#expected.get(site) ?? 0) : 0;
    if (more <= 0) return;
    this.#expected.set(site, targets.length);
    this.#possible += more;
  }

  add(site: CallSite, call: Call): void {
    this.#add(this.bySite, site, call);
  }

  addNotify(step: Block | Task, call: Call): void {
    if (this.#add(this.notifies, step, call) && call.possible) this.#possible++;
  }

  /** Calls that replace the same `main` files of a role share one entry point. Undefined if they replace none. */
  entryPointOf(role: Role, replaces: EntryPoint['replaces']): EntryPoint | undefined {
    if (replaces.length === 0) return undefined;
    const known = remember(this.#entryPoints, role, () => new Map<string, EntryPoint>());
    return remember(known, replaces.join(), () => ({ type: 'entry-point', role, replaces }));
  }

  /** What templated names came to under a play, or under content that the walk began with. */
  traceOf(start: Definition): Trace {
    return remember(this.#traces, start, () => new Trace());
  }

  /** What a definition holds or calls, in the order of a run. With `filledIn`, only what it calls there. */
  from(definition: CallNode, filledIn?: FilledIn): readonly Call[] {
    const callsAt = (site: CallSite): readonly Call[] => this.atSite(site, filledIn);
    const steps = ({ sections }: Play | Block, wanted: (name: string) => boolean): Call[] =>
      sections
        .filter(({ name }) => wanted(name))
        .flatMap(({ name, steps }) => steps.map((target) => ({ kind: 'contains', target, section: name })));
    switch (definition.type) {
      case 'playbook':
        return definition.entries.flatMap((entry) =>
          entry.type === 'play' ? { kind: 'contains', target: entry } : callsAt(entry),
        );
      case 'play':
        return [
          ...steps(definition, (name) => name === 'pre_tasks'),
          ...definition.roles.flatMap(callsAt),
          ...steps(definition, (name) => name !== 'pre_tasks'),
        ];
      case 'role':
        return [...definition.dependencies.flatMap(callsAt), ...callsAt(definition)];
      case 'entry-point':
        return mainsAt(definition, this.from(definition.role, filledIn));
      case 'taskfile':
        return definition.steps.map((target) => ({ kind: 'contains', target }));
      case 'block':
        return steps(definition, () => true);
      case 'task':
        return callsAt(definition);
    }
  }

  /** The calls that are written in a file or role, from all its callers. */
  writtenIn(unit: Unit): Call[] {
    return this.at(sitesOf(unit));
  }

  at(sites: readonly CallSite[], filledIn?: FilledIn): Call[] {
    const all: Call[] = [];
    for (const site of sites) for (const call of this.atSite(site, filledIn)) all.push(call);
    return all;
  }

  atSite(site: CallSite, filledIn: FilledIn | undefined): readonly Call[] {
    return filledIn?.calls.get(site)?.filter((call) => call !== undefined) ?? this.bySite.get(site) ?? [];
  }

  addLoad(task: Task, load: TaskLoad, handler: 'listed' | 'included' | undefined): void {
    if (handler && this.handlers.get(task) !== 'listed') this.handlers.set(task, handler);
    const loads = this.loads.get(task);
    if (!loads) return void this.loads.set(task, [load]);
    if (!loads.some((other) => isSameLoad(other, load))) loads.push(load);
  }

  /** Whether content has `no_log`, or as a task inherits it from any caller. */
  isSecret(item: ContentItem): boolean {
    if (!isType(item, 'task')) return 'data' in item && hasNoLog(item);
    return this.loads.get(item)?.some(({ noLog }) => noLog && (noLog.value !== false || noLog.template)) ?? false;
  }

  loadsOf(task: Task): readonly TaskLoad[] {
    return loadsThatCount(this.loads.get(task) ?? []);
  }

  /** `loadsOf` for every task, without looking each up. */
  eachTask(visit: (task: Task, loads: readonly TaskLoad[]) => void): void {
    this.loads.forEach((loads, task) => visit(task, loadsThatCount(loads)));
  }

  /** Adds a call, once. It stays only possible until some caller makes it certain. */
  #add<K>(table: Map<K, Call[]>, from: K, call: Call): boolean {
    const known = table.get(from);
    const index = known ? this.#indexOf(known, call) : -1;

    if (!known) table.set(from, [call]);
    else if (index < 0) known.push(call);
    else if (!call.possible) known[index] = call;
    return index < 0;
  }

  #indexOf(known: Call[], { target, kind, entryPoint }: Call): number {
    const isSame = (other: Call | undefined): boolean =>
      other?.target === target && other.kind === kind && other.entryPoint === entryPoint;
    if (known.length < SHORT_LIST) return known.findIndex(isSame);
    const byTarget = remember(this.#positions, known, () =>
      groupBy(known.keys(), (index) => known[index]?.target as Definition),
    );
    const positions = remember(byTarget, target, () => []);
    const found = positions.find((index) => isSame(known[index]));
    if (found === undefined) positions.push(known.length);
    return found ?? -1;
  }
}

/** `ArgumentReader` gives one list for all equal arguments. */
function isSameLoad(a: TaskLoad, b: TaskLoad): boolean {
  return (
    a.argumentSets === b.argumentSets &&
    (a.resolution === b.resolution ||
      (a.resolution.module === b.resolution.module && a.resolution.reportedAs === b.resolution.reportedAs)) &&
    a.collections === b.collections &&
    a.noLog?.value === b.noLog?.value &&
    a.checkMode === b.checkMode &&
    a.possible === b.possible &&
    a.isOfTest === b.isOfTest
  );
}

const weightOf = ({ isOfTest, possible }: TaskLoad): number => (isOfTest ? 0 : 2) + (possible ? 0 : 1);

/** A call that is only possible must not overrule one that is certain, nor a test a job. */
function loadsThatCount(loads: readonly TaskLoad[]): readonly TaskLoad[] {
  if (loads.length < 2) return loads;
  const greatest = loads.reduce((weight, load) => Math.max(weight, weightOf(load)), 0);
  return loads.filter((load) => weightOf(load) === greatest);
}

function sitesOf(unit: Unit): readonly CallSite[] {
  if (unit.type === 'role') return [...unit.dependencies, unit];
  const entries =
    unit.type === 'playbook'
      ? unit.entries.flatMap((entry): readonly CallSite[] => (entry.type === 'play' ? entry.roles : [entry]))
      : [];
  return [...entries, ...tasksOf(unit).filter(({ isInclude }) => isInclude)];
}
