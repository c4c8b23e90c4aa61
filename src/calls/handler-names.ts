// The names by which handlers are notified, with their variables filled in.
import { includeOf } from '../content/include.js';
import type { Step } from '../content/task.js';
import { valuesOf, type Lookup } from '../jinja/evaluate.js';
import { partlyFilled } from '../jinja/fill.js';
import { isTemplate } from '../jinja/template.js';
import { asList, asText, asTexts, Sequence, type Mapping, type Value } from '../yaml/values.js';
import type { KnownValues } from './flow/known-values.js';
import type { FilledName } from './templated-includes.js';
import type { Trace } from './trace.js';
import { withCaller, type WalkContext } from './walk-context.js';

/** The mapping that holds a step's `notify`. An include has it under `apply`. */
export function notifyingPart(step: Step): Mapping | undefined {
  if (step.data.has('notify')) return step.data;
  const passes = step.type === 'task' && step.isInclude ? includeOf(step)?.passes : undefined;
  return passes?.has('notify') ? passes : undefined;
}

export function notifiedBy(step: Step): string[] {
  return asTexts(notifyingPart(step)?.get('notify'));
}

/** Notes what a step's templated `notify` and, for a handler, its name come to. Tells whether it has any such. */
export function noteHandlerNames(step: Step, context: WalkContext, values: KnownValues, trace?: Trace): boolean {
  const note = (of: 'notify' | 'name', texts: readonly string[]): boolean => {
    if (!texts.some(isTemplate)) return false;
    const lookup = values.lookup(withCaller(context, step), of === 'name' ? 'play' : 'host', texts);
    trace?.note({ of, step, names: fillHandlerNames(texts, lookup) });
    return true;
  };
  const inNotify = note('notify', notifiedBy(step));
  const isHandler = context.handler === 'listed' && step.type === 'task';
  return (isHandler && note('name', [asText(step.data.get('name')) ?? ''])) || inNotify;
}

/** A template may give one name or a list of them, whose items may be templates again. */
function fillHandlerNames(texts: readonly string[], lookup: Lookup): FilledName[] {
  const fill = (value: Value, possible: boolean, isItem: boolean): FilledName[] => {
    const text = asText(value) ?? '';
    if (!isTemplate(text)) return text === '' ? [] : [{ text, possible }];
    const values = valuesOf(text, lookup);
    if (!values || (isItem && values.some((each) => each instanceof Sequence)))
      return [{ text: partlyFilled(text, lookup), possible }];
    const isOneOfMany = possible || values.length > 1;
    return values.flatMap((each) =>
      each instanceof Sequence
        ? asList(each).flatMap((item) => fill(item, isOneOfMany, true))
        : asTexts(each).flatMap((name) => (name === '' ? [] : { text: name, possible: isOneOfMany })),
    );
  };
  return texts.flatMap((text) => fill(text, false, false));
}
