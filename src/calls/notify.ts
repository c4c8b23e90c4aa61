import { problem, type Diagnostics } from '../base/diagnostics.js';
import { remember, unique } from '../base/maps.js';
import { patternSearch, textSearch } from '../base/wildcard-index.js';
import type { Step } from '../content/task.js';
import { isTemplate } from '../jinja/template.js';
import { asTexts } from '../yaml/values.js';
import type { Call, Calls } from './calls.js';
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
    const find = finderOf(scope.handlers(false), scope.handlers(true), () => !calls.isFull);
    for (const step of scope.notifiers) {
      for (const name of asTexts(step.data.get('notify'))) {
        const handlers = find(name);
        for (const call of handlers) calls.addNotify(step, call);
        const outcome = remember(
          remember(outcomes, step, () => new Map<string, Outcome>()),
          name,
          (): Outcome => ({ found: false }),
        );
        if (handlers.length > 0) outcome.found = true;
        else if (unit.type === 'play' && scope.isCertain && !isTemplate(name) && !calls.isFull)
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
function finderOf(
  early: readonly Handler[],
  late: readonly Handler[],
  mayGuess: () => boolean,
): (name: string) => Call[] {
  const all = [...late, ...early];
  const byText = (
    handlers: readonly Handler[],
    textsOf: (handler: Handler) => readonly string[],
  ): Map<string, number[]> => {
    const positions = new Map<string, number[]>();
    handlers.forEach((handler, index) =>
      unique(textsOf(handler)).forEach((text) => remember(positions, text, () => []).push(index)),
    );
    return positions;
  };
  const lists = [late, early].map((list) => ({ list, byName: byText(list, ({ names }) => names) }));
  const listeners = byText(all, ({ topics }) => topics);
  const withPatternFor = patternSearch(
    all.filter(({ patterns }) => patterns.length > 0),
    ({ patterns }) => patterns,
  );
  const withTextFor = textSearch(all, ({ names, topics }) => [...names, ...topics]);
  let order: Map<Handler, number> | undefined;
  const callTo =
    (possible: boolean) =>
    ({ task }: Handler): Call => ({ kind: 'notify', target: task, possible });
  const found = new Map<string, Call[]>();
  const exactly = (name: string): Call[] =>
    remember(found, name, () => {
      // A handler's role may be given with its collection or folder: `acme.cloud.web : restart`.
      const short = name.replace(/^\S*[./](?=[^\s./]+ : )/, '');
      const named = lists.flatMap(
        ({ list, byName }) => list[Math.min(...[name, short].map((each) => byName.get(each)?.[0] ?? Infinity))] ?? [],
      );
      return [
        ...named.map(callTo(named.length > 1)),
        ...(listeners.get(name) ?? []).map((index) => all[index] as Handler).map(callTo(false)),
      ];
    });
  const possibly = (name: string): Call[] => {
    const meant = unique([...withPatternFor(name), ...patternsOf([name]).flatMap(withTextFor)]);
    if (meant.length > 1) order ??= new Map(all.map((handler, index) => [handler, index]));
    return meant.sort((a, b) => (order?.get(a) ?? 0) - (order?.get(b) ?? 0)).map(callTo(true));
  };
  return (name) => (exactly(name).length > 0 || !mayGuess() ? exactly(name) : possibly(name));
}
