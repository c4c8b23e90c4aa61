import { remember } from '../base/maps.js';
import { saysSomething, type Pattern } from '../base/wildcards.js';
import type { Play, TaskFile } from '../content/playbook.js';
import type { Role, RoleEntry } from '../content/role.js';
import { nameOf, stepsIn, tasksIn, type Step, type Task } from '../content/task.js';
import { isTemplate, patternOf } from '../jinja/template.js';
import { asTexts } from '../yaml/values.js';
import type { Call, Calls } from './calls.js';

type Unit = Play | Role | TaskFile;

export interface Handler {
  readonly task: Task;
  readonly names: readonly string[];
  readonly topics: readonly string[];
  /** The names and topics that have a variable in them. */
  readonly patterns: readonly Pattern[];
}

/** What one unit adds to a play that reaches it. */
interface Contribution {
  /** The roles that are loaded before the unit's own handlers, and what is loaded after them. */
  readonly before: readonly Call[];
  readonly after: readonly Call[];
  readonly notifiers: readonly Step[];
  readonly handlers: readonly Handler[];
  readonly isCertain: boolean;
}

/** The notifications and handlers of one play. */
interface HandlerScope {
  readonly notifiers: readonly Step[];
  /** Whether every call in it was followed to a certain target. */
  readonly isCertain: boolean;
  /** The handlers that are there from the start, or those that an include brings: the list loaded last first. */
  handlers(late: boolean): Handler[];
}

interface Loaded {
  readonly part: Contribution;
  /** Whether an include brings it. */
  readonly isLate: boolean;
  /** Imported handlers are already among those of the list that imports them. */
  readonly isImported: boolean;
}

export function handlerScopes(calls: Calls): (units: readonly Unit[]) => HandlerScope {
  const parts = new Map<Unit, Contribution>();
  return (units) => {
    const loaded: Loaded[] = [];
    const [whole, entered] = [new Set<Call['target']>(), new Set<Call['target']>()];
    const stack: ({ call: Call; isLate: boolean } | Loaded)[] = units
      .map((target) => ({ call: { kind: 'contains' as const, target }, isLate: false }))
      .reverse();
    for (let next = stack.pop(); next; next = stack.pop()) {
      if ('part' in next) {
        loaded.push(next);
        continue;
      }
      const { target, kind, tasksFrom } = next.call;
      const seen = tasksFrom ? entered : whole;
      if (seen.has(target)) continue;
      seen.add(target);
      const part = remember(parts, target as Unit, () => contributionOf(calls, target as Unit));
      const isLate = next.isLate || kind === 'include_role' || kind === 'include_tasks';
      const follow = (outgoing: readonly Call[]): void => {
        for (const call of outgoing.toReversed())
          if (!(tasksFrom && call.kind === 'tasks')) stack.push({ call, isLate });
      };
      follow(part.after);
      stack.push({ part, isLate, isImported: kind === 'import_tasks' });
      follow(part.before);
    }
    const notifiers: Step[] = [];
    for (const { part } of loaded) for (const step of part.notifiers) notifiers.push(step);
    const lastFirst = (late: boolean): Handler[] =>
      loaded
        .filter(({ part, isLate, isImported }) => part.handlers.length > 0 && isLate === late && !isImported)
        .reverse()
        .flatMap(({ part }) => part.handlers);

    return {
      notifiers,
      isCertain: loaded.every(({ part }) => part.isCertain),
      handlers: lastFirst,
    };
  };
}

function contributionOf(calls: Calls, unit: Unit): Contribution {
  const { entries, top } = writtenIn(unit);
  const steps = stepsIn(top);
  const tasks = steps.filter((step) => step.type === 'task');
  const includes = tasks.filter(({ isInclude }) => isInclude);
  const [before, after] = [calls.at(entries), calls.at(unit.type === 'role' ? [unit] : includes)];
  const role = unit.type === 'taskfile' ? calls.roleOf.get(unit) : undefined;

  // An import is replaced by what it imports, so it is no handler itself.
  const imported = new Set<Call['target']>();
  const handlersIn = (list: readonly Task[]): Handler[] =>
    list.flatMap((task) => {
      if (calls.handlers.get(task) !== 'listed') return [];
      const file = calls.bySite.get(task)?.find(({ kind }) => kind === 'import_tasks')?.target;
      if (file?.type !== 'taskfile') return handlerOf(task, role);
      return imported.has(file) ? [] : (imported.add(file), handlersIn(tasksIn(file.steps)));
    });
  return {
    before,
    after,
    notifiers: steps.filter(({ data }) => data.has('notify')),
    handlers: handlersIn(tasks.filter((task) => calls.handlers.has(task))),
    isCertain:
      ![...entries, ...includes].some((site) => calls.unfollowed.has(site)) &&
      ![...before, ...after].some(({ possible }) => possible),
  };
}

function writtenIn(unit: Unit): { entries: readonly RoleEntry[]; top: readonly Step[] } {
  if (unit.type === 'play') return { entries: unit.roles, top: unit.sections.flatMap(({ steps }) => steps) };
  return unit.type === 'role' ? { entries: unit.dependencies, top: [] } : { entries: [], top: unit.steps };
}

function handlerOf(task: Task, role: Role | undefined): Handler {
  const name = nameOf(task);
  const names = name === null ? [] : [name, ...(role ? [`${role.name} : ${name}`] : [])];
  const topics = asTexts(task.data.get('listen'));
  return { task, names, topics, patterns: patternsOf([...names, ...topics]) };
}

export function patternsOf(texts: readonly string[]): Pattern[] {
  return texts.filter(isTemplate).map(patternOf).filter(saysSomething);
}
