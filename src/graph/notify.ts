import { isTemplate } from '../content/keywords.js';
import type { Play, Role, Step, Task, TaskFile } from '../content/model.js';
import { nameOf, stepsIn } from '../content/steps.js';
import { problem, type Diagnostics } from '../source/diagnostics.js';
import { remember } from '../source/maps.js';
import { asTexts } from '../yaml/values.js';
import { addLink, type CallSite, type Link, type Linked } from './linked.js';
import { matches, patternOf, saysSomething } from './pattern.js';

type Unit = Play | Role | TaskFile;

interface Handler {
  readonly task: Task;
  readonly names: readonly string[];
  readonly topics: readonly string[];
}

/** What one unit adds to a play that reaches it. */
interface Share {
  readonly callees: readonly Unit[];
  /** The roles that are loaded before the unit's own handlers. */
  readonly roles: readonly Unit[];
  readonly notifiers: readonly Step[];
  readonly handlers: readonly Handler[];
  readonly incomplete: boolean;
}

/** Links each `notify` to the handlers of the plays that reach it, or of its role if no play does. */
export function linkHandlers(linked: Linked, diagnostics: Diagnostics): void {
  const shares = new Map<Unit, Share>();
  const shareOf = (unit: Unit): Share => remember(shares, unit, () => readShare(linked, unit));
  /** For each notification: whether a handler was found, and whether a fully known play lacks one. */
  const outcomes = new Map<Step, Map<string, { found: boolean; proven: boolean }>>();

  const plays = [...linked.playbooks].flatMap(({ entries }) => entries.filter((entry) => entry.type === 'play'));
  const others = linked.starts.filter((start) => start.type !== 'playbook');
  for (const unit of [...plays, ...others]) {
    const role = unit.type === 'taskfile' ? linked.roleOf.get(unit) : undefined;
    const reached = reachedFrom(role ? [role, unit] : [unit], shareOf);
    const notifiers = reached.flatMap((share) => share.notifiers);
    if (notifiers.length === 0) continue;
    const find = finderOf(reached);
    const proven = unit.type === 'play' && !reached.some((share) => share.incomplete);
    for (const step of notifiers) {
      for (const name of asTexts(step.data.get('notify'))) {
        const links = find(name);
        for (const link of links) addLink(linked.notifies, step, link);
        const byName = remember(outcomes, step, () => new Map<string, { found: boolean; proven: boolean }>());
        const outcome = remember(byName, name, () => ({ found: false, proven: false }));
        outcome.found ||= links.length > 0;
        outcome.proven ||= proven;
      }
    }
  }

  for (const [step, byName] of outcomes) {
    for (const [name, { found, proven }] of byName) {
      if (found) continue;
      const line = step.data.lineOf('notify');
      const message = isTemplate(name)
        ? `The handler "${name}" depends on a variable, and which one it is can't be told.`
        : `No handler is named or listens to "${name}"${proven ? '' : ' in what could be followed'}.`;
      const code = isTemplate(name) ? 'templated-target' : 'missing-handler';
      diagnostics.add(step.path, problem(proven && !isTemplate(name) ? 'warning' : 'info', code, line, message));
    }
  }
}

function readShare(linked: Linked, unit: Unit): Share {
  const entries = unit.type === 'play' ? unit.roles : unit.type === 'role' ? unit.dependencies : [];
  const top =
    unit.type === 'play' ? unit.sections.flatMap(({ steps }) => steps) : unit.type === 'taskfile' ? unit.steps : [];
  const steps = stepsIn(top);
  const tasks = steps.filter((step) => step.type === 'task');
  const targets = (sites: readonly CallSite[]): Unit[] =>
    sites.flatMap((site) => linked.links.get(site)?.map(({ target }) => target as Unit) ?? []);
  const role = unit.type === 'taskfile' ? linked.roleOf.get(unit) : undefined;
  return {
    roles: targets(entries),
    callees: targets(unit.type === 'role' ? [unit] : tasks),
    notifiers: steps.filter(({ data }) => data.has('notify')),
    handlers: tasks.filter((task) => linked.handlers.get(task) === 'listed').map((task) => handlerOf(task, role)),
    incomplete: [...entries, ...tasks].some((site) => linked.unfollowed.has(site)),
  };
}

function handlerOf(task: Task, role: Role | undefined): Handler {
  const name = nameOf(task);
  const names = name === null ? [] : [name, ...(role ? [`${role.name} : ${name}`] : [])];
  return { task, names, topics: asTexts(task.data.get('listen')) };
}

/** The shares of all that the units reach, in the order in which Ansible loads their handlers. */
function reachedFrom(units: readonly Unit[], shareOf: (unit: Unit) => Share): Share[] {
  const reached: Share[] = [];
  const seen = new Set<Unit>();
  const stack: (Unit | Share)[] = units.toReversed();
  for (let next = stack.pop(); next; next = stack.pop()) {
    if (!('type' in next)) {
      reached.push(next);
    } else if (!seen.has(next)) {
      seen.add(next);
      const share = shareOf(next);
      for (const each of [...share.roles, share, ...share.callees].reverse()) stack.push(each);
    }
  }
  return reached;
}

/** Of handlers with one name, the first in the file loaded last runs. Every listener runs. */
function finderOf(reached: readonly Share[]): (name: string) => Link[] {
  const handlers = reached.toReversed().flatMap((share) => share.handlers);
  const named = new Map<string, Task>();
  const listening = new Map<string, Task[]>();
  for (const { task, names, topics } of handlers) {
    for (const name of names) remember(named, name, () => task);
    for (const topic of topics) remember(listening, topic, () => []).push(task);
  }
  const templated = handlers.filter(({ names }) => isTemplate(names[0]));
  return (name) => {
    // A handler's role may be given with its collection or folder: `acme.cloud.web : restart`.
    const byName = named.get(name) ?? named.get(name.replace(/^\S*[./](?=[^\s./]+ : )/, ''));
    const exact = [...(byName ? [byName] : []), ...(listening.get(name) ?? [])];
    if (exact.length > 0) return exact.map((target) => ({ kind: 'notify', target, possible: false }));
    const fits = isTemplate(name)
      ? handlers.filter(({ names, topics }) => [...names, ...topics].some((each) => couldBe(name, each)))
      : templated.filter(({ names }) => names.some((each) => couldBe(each, name)));
    return fits.map(({ task }) => ({ kind: 'notify', target: task, possible: true }));
  };
}

function couldBe(template: string, text: string): boolean {
  const pattern = patternOf(template);
  return saysSomething(pattern) && matches(pattern, text);
}
