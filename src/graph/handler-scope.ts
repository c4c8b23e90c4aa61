import { isTemplate } from '../content/keywords.js';
import type { Play, Role, Step, Task, TaskFile } from '../content/model.js';
import { nameOf, stepsIn, tasksIn } from '../content/steps.js';
import { remember } from '../source/maps.js';
import { asTexts } from '../yaml/values.js';
import type { Link, Linked } from './linked.js';
import { matches, patternOf, saysSomething, type Pattern } from '../content/pattern.js';

type Unit = Play | Role | TaskFile;

interface Handler {
  readonly task: Task;
  readonly names: readonly string[];
  readonly topics: readonly string[];
  /** The names and topics that have a variable in them. */
  readonly patterns: readonly Pattern[];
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
interface HandlerScope {
  readonly notifiers: readonly Step[];
  /** Whether every call in it was followed to a certain target. */
  readonly isCertain: boolean;
  find(name: string): Link[];
}

interface Loaded {
  readonly share: Share;
  /** Whether an include brings it. */
  readonly isLate: boolean;
  /** Imported handlers are already among those of the list that imports them. */
  readonly isImported: boolean;
}

export function handlerScopes(linked: Linked): (units: readonly Unit[]) => HandlerScope {
  const shares = new Map<Unit, Share>();
  return (units) => {
    const loaded: Loaded[] = [];
    const [whole, entered] = [new Set<Link['target']>(), new Set<Link['target']>()];
    const stack: ({ link: Link; isLate: boolean } | Loaded)[] = units
      .map((target) => ({ link: { kind: 'contains' as const, target }, isLate: false }))
      .reverse();
    for (let next = stack.pop(); next; next = stack.pop()) {
      if ('share' in next) {
        loaded.push(next);
        continue;
      }
      const { target, kind, tasksFrom } = next.link;
      const seen = tasksFrom ? entered : whole;
      if (seen.has(target)) continue;
      seen.add(target);
      const share = remember(shares, target as Unit, () => readShare(linked, target as Unit));
      const isLate = next.isLate || kind === 'include_role' || kind === 'include_tasks';
      const follow = (links: readonly Link[]): void => {
        for (const link of links.toReversed()) if (!(tasksFrom && link.kind === 'tasks')) stack.push({ link, isLate });
      };
      follow(share.after);
      stack.push({ share, isLate, isImported: kind === 'import_tasks' });
      follow(share.before);
    }
    const notifiers: Step[] = [];
    for (const { share } of loaded) for (const step of share.notifiers) notifiers.push(step);
    const lastFirst = (late: boolean): Handler[] =>
      loaded
        .filter(({ share, isLate, isImported }) => share.handlers.length > 0 && isLate === late && !isImported)
        .reverse()
        .flatMap(({ share }) => share.handlers);
    let find: HandlerScope['find'] | undefined;
    return {
      notifiers,
      isCertain: loaded.every(({ share }) => share.isCertain),
      find: (name) => (find ??= finderOf(lastFirst(false), lastFirst(true)))(name),
    };
  };
}

function readShare(linked: Linked, unit: Unit): Share {
  const entries = unit.type === 'play' ? unit.roles : unit.type === 'role' ? unit.dependencies : [];
  const top =
    unit.type === 'play' ? unit.sections.flatMap(({ steps }) => steps) : unit.type === 'taskfile' ? unit.steps : [];
  const steps = stepsIn(top);
  const tasks = steps.filter((step) => step.type === 'task');
  const calls = tasks.filter(({ isCall }) => isCall);
  const [before, after] = [linked.linksAt(entries), linked.linksAt(unit.type === 'role' ? [unit] : calls)];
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
    handlers: handlersIn(tasks.filter((task) => linked.handlers.has(task))),
    isCertain:
      ![...entries, ...calls].some((site) => linked.unfollowed.has(site)) &&
      ![...before, ...after].some(({ possible }) => possible),
  };
}

function handlerOf(task: Task, role: Role | undefined): Handler {
  const name = nameOf(task);
  const names = name === null ? [] : [name, ...(role ? [`${role.name} : ${name}`] : [])];
  const topics = asTexts(task.data.get('listen'));
  return { task, names, topics, patterns: patternsOf([...names, ...topics]) };
}

/**
 * Of handlers with one name, the first in the list loaded last runs. One that an include brings takes over only once
 * that include has run, so then either may be meant. Every listener runs.
 */
function finderOf(early: readonly Handler[], late: readonly Handler[]): (name: string) => Link[] {
  const all = [...late, ...early];
  const listeners = all.filter(({ topics }) => topics.length > 0);
  const templated = all.filter(({ patterns }) => patterns.length > 0);
  const linkTo =
    (possible: boolean) =>
    ({ task }: Handler): Link => ({ kind: 'notify', target: task, possible });
  const found = new Map<string, Link[]>();
  return (name) =>
    remember(found, name, () => {
      // A handler's role may be given with its collection or folder: `acme.cloud.web : restart`.
      const short = name.replace(/^\S*[./](?=[^\s./]+ : )/, '');
      const named = [late, early]
        .map((list) => list.find(({ names }) => names.includes(name) || names.includes(short)))
        .filter((handler) => handler !== undefined);
      const exact = [
        ...named.map(linkTo(named.length > 1)),
        ...listeners.filter(({ topics }) => topics.includes(name)).map(linkTo(false)),
      ];
      if (exact.length > 0) return exact;
      const [wanted] = patternsOf([name]);
      const couldBeMeant = ({ names, topics, patterns }: Handler): boolean =>
        patterns.some((pattern) => matches(pattern, name)) ||
        (wanted !== undefined && [...names, ...topics].some((each) => matches(wanted, each)));
      return (wanted === undefined ? templated : all).filter(couldBeMeant).map(linkTo(true));
    });
}

function patternsOf(texts: readonly string[]): Pattern[] {
  return texts.filter(isTemplate).map(patternOf).filter(saysSomething);
}
