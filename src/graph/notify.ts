import { isTemplate } from '../content/keywords.js';
import type { Step } from '../content/model.js';
import { problem, type Diagnostics } from '../source/diagnostics.js';
import { remember } from '../source/maps.js';
import { asTexts } from '../yaml/values.js';
import { handlerScopes } from './handler-scope.js';
import { addLink, type Linked } from './linked.js';

interface Outcome {
  found: boolean;
  /** A play that was followed in full and has no such handler. */
  lackingIn?: string;
}

/** Links each `notify` to the handlers of the plays that reach it, or of its role if no play does. */
export function linkHandlers(linked: Linked, diagnostics: Diagnostics): void {
  const scopeOf = handlerScopes(linked);
  const outcomes = new Map<Step, Map<string, Outcome>>();
  const plays = [...linked.playbooks].flatMap(({ entries }) => entries.filter((entry) => entry.type === 'play'));
  for (const unit of [...plays, ...linked.starts.filter((start) => start.type !== 'playbook')]) {
    const role = unit.type === 'taskfile' ? linked.roleOf.get(unit) : undefined;
    const scope = scopeOf(role ? [role, unit] : [unit]);
    for (const step of scope.notifiers) {
      for (const name of asTexts(step.data.get('notify'))) {
        const links = scope.find(name);
        for (const link of links) addLink(linked.notifies, step, link);
        const outcome = remember(
          remember(outcomes, step, () => new Map<string, Outcome>()),
          name,
          (): Outcome => ({ found: false }),
        );
        if (links.length > 0) outcome.found = true;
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
