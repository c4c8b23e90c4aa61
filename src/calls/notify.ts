import { problem, type Diagnostics } from '../base/diagnostics.js';
import { remember } from '../base/maps.js';
import { matches } from '../base/wildcards.js';
import type { Step } from '../content/task.js';
import { isTemplate } from '../jinja/template.js';
import { asTexts } from '../yaml/values.js';
import { addCall, type Call, type Calls } from './calls.js';
import { handlerScopes, patternsOf, type Handler } from './play-handlers.js';

interface Outcome {
  found: boolean;
  /** A play that was followed in full and has no such handler. */
  lackingIn?: string;
}

/** Matches each `notify` to the handlers of the plays that reach it, or of its role if no play does. */
export function connectHandlers(calls: Calls, diagnostics: Diagnostics): void {
  const scopeOf = handlerScopes(calls);
  const outcomes = new Map<Step, Map<string, Outcome>>();
  const plays = [...calls.playbooks].flatMap(({ entries }) => entries.filter((entry) => entry.type === 'play'));
  for (const unit of [...plays, ...calls.starts.filter((start) => start.type !== 'playbook')]) {
    const role = unit.type === 'taskfile' ? calls.roleOf.get(unit) : undefined;
    const scope = scopeOf(role ? [role, unit] : [unit]);
    if (scope.notifiers.length === 0) continue;
    const find = finderOf(scope.handlers(false), scope.handlers(true));
    for (const step of scope.notifiers) {
      for (const name of asTexts(step.data.get('notify'))) {
        const handlers = find(name);
        for (const call of handlers) addCall(calls.notifies, step, call);
        const outcome = remember(
          remember(outcomes, step, () => new Map<string, Outcome>()),
          name,
          (): Outcome => ({ found: false }),
        );
        if (handlers.length > 0) outcome.found = true;
        else if (unit.type === 'play' && scope.isCertain && !isTemplate(name))
          outcome.lackingIn ??= unit.id.slice('play:'.length);
      }
    }
  }

  for (const [step, byName] of outcomes) {
    for (const [name, { found, lackingIn }] of byName) {
      if (found && !lackingIn) continue;
      const line = step.data.lineOf('notify');
      const where = lackingIn ? `the play at ${lackingIn}` : 'what could be followed';
      diagnostics.add(
        step.path,
        isTemplate(name)
          ? problem(
              'info',
              'templated-target',
              line,
              `The handler "${name}" depends on a variable, and which one it is can't be told.`,
            )
          : problem(
              lackingIn ? 'warning' : 'info',
              'missing-handler',
              line,
              `No handler is named or listens to "${name}" in ${where}.`,
            ),
      );
    }
  }
}

/**
 * Of handlers with one name, the first in the list loaded last runs. One that an include brings takes over only once
 * that include has run, so then either may be meant. Every listener runs.
 */
function finderOf(early: readonly Handler[], late: readonly Handler[]): (name: string) => Call[] {
  const all = [...late, ...early];
  const listeners = all.filter(({ topics }) => topics.length > 0);
  const templated = all.filter(({ patterns }) => patterns.length > 0);
  const callTo =
    (possible: boolean) =>
    ({ task }: Handler): Call => ({ kind: 'notify', target: task, possible });
  const found = new Map<string, Call[]>();
  return (name) =>
    remember(found, name, () => {
      // A handler's role may be given with its collection or folder: `acme.cloud.web : restart`.
      const short = name.replace(/^\S*[./](?=[^\s./]+ : )/, '');
      const named = [late, early]
        .map((list) => list.find(({ names }) => names.includes(name) || names.includes(short)))
        .filter((handler) => handler !== undefined);
      const exact = [
        ...named.map(callTo(named.length > 1)),
        ...listeners.filter(({ topics }) => topics.includes(name)).map(callTo(false)),
      ];
      if (exact.length > 0) return exact;
      const [wanted] = patternsOf([name]);
      const couldBeMeant = ({ names, topics, patterns }: Handler): boolean =>
        patterns.some((pattern) => matches(pattern, name)) ||
        (wanted !== undefined && [...names, ...topics].some((each) => matches(wanted, each)));
      return (wanted === undefined ? templated : all).filter(couldBeMeant).map(callTo(true));
    });
}
