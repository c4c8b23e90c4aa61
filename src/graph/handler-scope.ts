import { isTemplate } from '../content/keywords.js';
import type { Play, Role, Step, Task, TaskFile } from '../content/model.js';
import { nameOf, stepsIn, tasksIn } from '../content/steps.js';
import { remember } from '../source/maps.js';
import { asTexts } from '../yaml/values.js';
import type { CallSite, Link, Linked } from './linked.js';
import { matches, patternOf, saysSomething } from '../content/pattern.js';

export type Unit = Play | Role | TaskFile;

interface Handler {
  readonly task: Task;
  readonly names: readonly string[];
  readonly topics: readonly string[];
}

/** What one unit adds to a play that reaches it. */
interface Share {
  /** The roles that are loaded before the unit's own handlers, and what is loaded after them. */
  readonly before: readonly Link[];
  readonly after: readonly Link[];
  readonly notifiers: readonly Step[];
  readonly handlers: readonly Handler[];
  readonly isCertain: boolean;
}

/** The notifications and handlers of one play. */
export interface HandlerScope {
  readonly notifiers: readonly Step[];
  /** Whether every call in it was followed to a certain target. */
  readonly isCertain: boolean;
  find(name: string): Link[];
}

export function handlerScopes(linked: Linked): (units: readonly Unit[]) => HandlerScope {
  const shares = new Map<Unit, Share>();
  return (units) => {
    const loaded: { share: Share; isLate: boolean }[] = [];
    const seen = new Set<string>();
    type Visit = { target: Link['target']; kind?: Link['kind']; tasksFrom?: string; isLate: boolean };
    const stack: (Visit | (typeof loaded)[number])[] = units.map((target) => ({ target, isLate: false })).reverse();
    for (let next = stack.pop(); next; next = stack.pop()) {
      if ('share' in next) {
        loaded.push(next);
        continue;
      }
      const { target, kind, tasksFrom } = next;
      const key = tasksFrom ? `entry ${target.id}` : target.id;
      if (seen.has(key)) continue;
      seen.add(key);
      const share = remember(shares, target as Unit, () => readShare(linked, target as Unit));
      const isLate = next.isLate || kind === 'include_role' || kind === 'include_tasks';
      // Imported handlers are already among those of the list that imports them.
      const own = { share: kind === 'import_tasks' ? { ...share, handlers: [] } : share, isLate };
      const visits = (links: readonly Link[]): Visit[] =>
        links.filter((link) => !(tasksFrom && link.kind === 'tasks')).map((link) => ({ ...link, isLate }));
      for (const each of [...visits(share.before), own, ...visits(share.after)].reverse()) stack.push(each);
    }
    const lastFirst = (all: typeof loaded): Handler[] => all.toReversed().flatMap(({ share }) => share.handlers);
    return {
      notifiers: loaded.flatMap(({ share }) => share.notifiers),
      isCertain: loaded.every(({ share }) => share.isCertain),
      find: finderOf(
        lastFirst(loaded.filter(({ isLate }) => !isLate)),
        lastFirst(loaded.filter(({ isLate }) => isLate)),
      ),
    };
  };
}

function readShare(linked: Linked, unit: Unit): Share {
  const entries = unit.type === 'play' ? unit.roles : unit.type === 'role' ? unit.dependencies : [];
  const top =
    unit.type === 'play' ? unit.sections.flatMap(({ steps }) => steps) : unit.type === 'taskfile' ? unit.steps : [];
  const steps = stepsIn(top);
  const tasks = steps.filter((step) => step.type === 'task');
  const linksOf = (sites: readonly CallSite[]): Link[] => sites.flatMap((site) => linked.links.get(site) ?? []);
  const [before, after] = [linksOf(entries), linksOf(unit.type === 'role' ? [unit] : tasks)];
  const role = unit.type === 'taskfile' ? linked.roleOf.get(unit) : undefined;

  // An import is replaced by what it imports, so it is no handler itself.
  const imported = new Set<Link['target']>();
  const handlersIn = (list: readonly Task[]): Handler[] =>
    list.flatMap((task) => {
      if (linked.handlers.get(task) !== 'listed') return [];
      const file = linked.links.get(task)?.find(({ kind }) => kind === 'import_tasks')?.target;
      if (file?.type !== 'taskfile') return handlerOf(task, role);
      return imported.has(file) ? [] : (imported.add(file), handlersIn(tasksIn(file.steps)));
    });
  return {
    before,
    after,
    notifiers: steps.filter(({ data }) => data.has('notify')),
    handlers: handlersIn(tasks),
    isCertain:
      ![...entries, ...tasks].some((site) => linked.unfollowed.has(site)) &&
      ![...before, ...after].some(({ possible }) => possible),
  };
}

function handlerOf(task: Task, role: Role | undefined): Handler {
  const name = nameOf(task);
  const names = name === null ? [] : [name, ...(role ? [`${role.name} : ${name}`] : [])];
  return { task, names, topics: asTexts(task.data.get('listen')) };
}

/**
 * Of handlers with one name, the first in the list loaded last runs. One that an include brings takes over only once
 * that include has run, so then either may be meant. Every listener runs.
 */
function finderOf(early: readonly Handler[], late: readonly Handler[]): (name: string) => Link[] {
  const all = [...late, ...early];
  const linkTo =
    (possible: boolean) =>
    ({ task }: Handler): Link => ({ kind: 'notify', target: task, possible });
  const found = new Map<string, Link[]>();
  return (name) =>
    remember(found, name, () => {
      // A handler's role may be given with its collection or folder: `acme.cloud.web : restart`.
      const short = name.replace(/^\S*[./](?=[^\s./]+ : )/, '');
      const named = [late, early].flatMap(
        (list) => list.find(({ names }) => names.includes(name) || names.includes(short)) ?? [],
      );
      const exact = [
        ...named.map(linkTo(named.length > 1)),
        ...all.filter(({ topics }) => topics.includes(name)).map(linkTo(false)),
      ];
      if (exact.length > 0) return exact;
      return all
        .filter(({ names, topics }) => [...names, ...topics].some((each) => couldBe(name, each) || couldBe(each, name)))
        .map(linkTo(true));
    });
}

function couldBe(template: string, text: string): boolean {
  return isTemplate(template) && saysSomething(patternOf(template)) && matches(patternOf(template), text);
}
