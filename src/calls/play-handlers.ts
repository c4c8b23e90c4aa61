import { remember } from '../base/maps.js';
import type { Play, TaskFile } from '../content/playbook.js';
import type { Role, RoleEntry } from '../content/role.js';
import { stepsIn, tasksIn, type Step, type Task } from '../content/task.js';
import type { Call, Calls, CallSite } from './calls.js';
import { notifyingPart } from './handler-names.js';
import type { FilledIn } from './trace.js';

type Unit = Play | Role | TaskFile;

export interface Handler {
  readonly task: Task;
  readonly role: Role | undefined;
}

/** What one unit adds to a play that reaches it. */
interface Contribution {
  /** The roles that are loaded before the unit's own handlers, and what is loaded after them. */
  readonly before: readonly CallSite[];
  readonly after: readonly CallSite[];
  readonly notifiers: readonly Step[];
  readonly handlers: readonly Task[];
  readonly role: Role | undefined;
}

/** The notifications and handlers of one play. */
interface HandlerScope {
  readonly notifiers: readonly { readonly step: Step; readonly role: Role | undefined }[];
  /** Whether every call in it was followed to a certain target. */
  readonly isCertain: boolean;
  /** The handlers that are there from the start, or those that an include brings: the list loaded last first. */
  readonly handlers: (late: boolean) => Handler[];
}

interface Loaded {
  readonly part: Contribution;
  /** Whether an include brings it. */
  readonly isLate: boolean;
  /** Imported handlers are already among those of the list that imports them. */
  readonly isImported: boolean;
}

export function handlerScopes(calls: Calls): (units: readonly Unit[], filledIn: FilledIn) => HandlerScope {
  const parts = new Map<Unit, Contribution>();
  return (units, filledIn) => {
    let isCertain = true;
    const isUnfollowed = (site: CallSite): boolean =>
      filledIn.calls.get(site)?.includes(undefined) ?? ('line' in site && calls.unfollowed.has(site));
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
      const follow = (sites: readonly CallSite[]): void => {
        isCertain &&= !sites.some(isUnfollowed);
        for (const call of calls.at(sites, filledIn).reverse()) {
          isCertain &&= !call.possible;
          if (!(tasksFrom && call.kind === 'tasks')) stack.push({ call, isLate });
        }
      };
      follow(part.after);
      stack.push({ part, isLate, isImported: kind === 'import_tasks' });
      follow(part.before);
    }
    const notifiers = loaded.flatMap(({ part: { notifiers, role } }) => notifiers.map((step) => ({ step, role })));
    const lastFirst = (late: boolean): Handler[] =>
      loaded
        .filter(({ part, isLate, isImported }) => part.handlers.length > 0 && isLate === late && !isImported)
        .reverse()
        .flatMap(({ part }) => handlersOf(calls, part, filledIn));

    return {
      notifiers,
      isCertain,
      handlers: lastFirst,
    };
  };
}

function contributionOf(calls: Calls, unit: Unit): Contribution {
  const { entries, top } = writtenIn(unit);
  const steps = stepsIn(top);
  const tasks = steps.filter((step) => step.type === 'task');
  return {
    before: entries,
    after: unit.type === 'role' ? [unit] : tasks.filter(({ isInclude }) => isInclude),
    notifiers: steps.filter(notifyingPart),
    handlers: tasks.filter((task) => calls.handlers.get(task) === 'listed'),
    role: unit.type === 'taskfile' ? calls.roleOf.get(unit) : undefined,
  };
}

/** An import is replaced by what it imports, so it is no handler itself. */
function handlersOf(calls: Calls, { handlers, role }: Contribution, filledIn: FilledIn): Handler[] {
  const imported = new Set<Call['target']>();
  const within = (list: readonly Task[]): Handler[] =>
    list.flatMap((task) => {
      const files = calls.at([task], filledIn).filter(({ kind }) => kind === 'import_tasks');
      if (files.length === 0) return { task, role };
      return files.flatMap(({ target }) =>
        target.type !== 'taskfile' || imported.has(target) ? [] : (imported.add(target), within(tasksIn(target.steps))),
      );
    });
  return within(handlers);
}

function writtenIn(unit: Unit): { entries: readonly RoleEntry[]; top: readonly Step[] } {
  if (unit.type === 'play') return { entries: unit.roles, top: unit.sections.flatMap(({ steps }) => steps) };
  return unit.type === 'role' ? { entries: unit.dependencies, top: [] } : { entries: [], top: unit.steps };
}
