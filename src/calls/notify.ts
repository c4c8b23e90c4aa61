import { problem, type Diagnostics } from '../base/diagnostics.js';
import { remember } from '../base/maps.js';
import { redact } from '../base/redact.js';
import type { Release } from '../catalog/core-release.js';
import { playsOf, type Play, type TaskFile } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import type { Step } from '../content/task.js';
import { isTemplate } from '../jinja/template.js';
import type { Definition } from './call.js';
import type { Calls, MissingHandler } from './calls.js';
import { HandlerFinder } from './find-handlers.js';
import { notifyingPart } from './handler-names.js';
import { handlerScopes, type Notifier } from './play-handlers.js';
import { sureSteps } from './sure-steps.js';
import type { FilledName } from './templated-includes.js';

interface Outcome {
  found: boolean;
  /** A play that was followed in full and has no such handler. */
  lacking?: { readonly play: Play; readonly unless: MissingHandler['unless'] };
}

/** Matches each `notify` to the handlers of the plays that reach it, or of its role if no play does. */
export function connectHandlers(calls: Calls, diagnostics: Diagnostics, release: Release): void {
  const scopeOf = handlerScopes(calls);
  const outcomes = new Map<Step, Map<string, Outcome>>();
  const inPlays = new Set<Step>();
  const mayNotify = leadsToNotify(calls);
  const plays = [...calls.playbooks].flatMap(playsOf);
  for (const unit of [...plays, ...calls.starts.filter((start) => start.type !== 'playbook')]) {
    const role = unit.type === 'taskfile' ? calls.roleOf.get(unit) : undefined;
    if (![role ?? unit, unit].some(mayNotify)) continue;
    const filledIn = calls.traceOf(unit).gather();
    const scope = scopeOf(role ? [role, unit] : [unit], filledIn);
    const notifiers = scope.notifiers.filter(({ step }) => unit.type === 'play' || !inPlays.has(step));
    if (notifiers.length === 0) continue;
    const namesOf = ({ step, names }: Notifier): readonly FilledName[] => filledIn.notify.get(step) ?? names;
    const notified = new Set<string>();
    notifiers.forEach((notifier) => namesOf(notifier).forEach(({ text }) => notified.add(text)));
    const finder = new HandlerFinder(calls, release, scope.handlers, filledIn, notified);
    const isComplete = scope.isCertain && !finder.hasUnknownName;
    let sure: Set<Definition> | undefined;
    const isSure = (definition: Definition): boolean => (sure ??= sureSteps(calls, [unit], filledIn)).has(definition);
    const excuseOf = (play: Play, step: Step): MissingHandler['unless'] => {
      if (calls.allowMissingHandlers.has(play)) return 'allowed';
      return isSure(step) && step.data.get('changed_when') !== false ? undefined : 'skipped';
    };
    for (const notifier of notifiers) {
      const { step, role: from } = notifier;
      if (unit.type === 'play') inPlays.add(step);
      const byName = remember(outcomes, step, () => new Map<string, Outcome>());
      for (const { text, possible } of namesOf(notifier)) {
        const handlers = finder.find(text, from, isSure);
        for (const call of handlers) calls.addNotify(step, possible ? { ...call, possible } : call);
        const outcome = remember(byName, text, (): Outcome => ({ found: false }));
        outcome.found ||= handlers.length > 0;
        const isMissing = handlers.length === 0 && isComplete && !possible && !isTemplate(text) && !calls.isFull;
        if (!isMissing || unit.type !== 'play') continue;
        const unless = excuseOf(unit, step);
        if (!outcome.lacking || (outcome.lacking.unless && !unless)) outcome.lacking = { play: unit, unless };
      }
    }
  }
  for (const [step, byName] of outcomes)
    for (const [name, outcome] of byName) report(calls, diagnostics, step, name, outcome);
}

/** Tells whether a `notify` is written in some content, or in anything that it calls. In many projects few plays have one. */
function leadsToNotify(calls: Calls): (unit: Play | Role | TaskFile) => boolean {
  const callers = new Map<string, string[]>();
  for (const [site, outgoing] of calls.bySite) {
    for (const { target } of outgoing) remember(callers, target.path, () => []).push(site.path);
  }
  for (const role of calls.roles)
    for (const { path } of role.dependencies) remember(callers, path, () => []).push(role.path);
  const paths = new Set(calls.notifyingFiles);
  for (const path of paths) for (const caller of callers.get(path) ?? []) paths.add(caller);
  return ({ path }) => paths.has(path);
}

function report(calls: Calls, diagnostics: Diagnostics, step: Step, text: string, { found, lacking }: Outcome): void {
  if (found && !lacking) return;
  const { path } = step;
  const line = notifyingPart(step)?.lineOf('notify') || step.line;
  const name = redact(text);
  if (isTemplate(text)) {
    const message = `The handler "${name}" depends on a variable, so playgraph cannot tell which one is meant.`;
    return diagnostics.add(path, problem('info', 'templated-target', line, message));
  }
  const where = lacking
    ? `the play at ${lacking.play.id.slice('play:'.length)}`
    : 'the files that playgraph could follow';
  const message = `No handler is named or listens to "${name}" in ${where}.`;
  diagnostics.add(path, problem(lacking ? 'warning' : 'info', 'missing-handler', line, message));
  if (lacking) calls.missingHandlers.push({ path, line, name, message, unless: lacking.unless });
}
