import { didYouMean } from '../../base/did-you-mean.js';
import { memoized } from '../../base/maps.js';
import { isQuotedIn, type DeclaredOptions } from '../../catalog/modules/declared-options.js';
import type { OptionSpec } from '../../catalog/modules/docs.js';
import { defineRule } from '../define-rule.js';
import { choiceText, isChoice, literalsOf } from './choices.js';
import { rangeNote } from './declared-range.js';
import { failureSeverity } from './failure-severity.js';
import { ACTION_DECIDES, declaredBy, isOnlyDocumented, isUnchecked, levelsOf, specOf, versioned } from './options.js';

/** Docs may show a form among the choices, as in `[BOF, '*regex*']`. */
const STANDS_FOR_ANY = /^(\*\w+\*|<[\w -]+>)$/;

/** Undefined if any value may be meant. */
const allowedBy = memoized(({ choices = [] }: OptionSpec): string[] | undefined => {
  const allowed = choices.map(choiceText);
  return allowed.some((choice) => STANDS_FOR_ANY.test(choice)) ? undefined : allowed;
});

export default defineRule({
  id: 'invalid-choice',
  description: "A value is one of its option's choices",
  severity: 'error',
  needsModule: true,
  on: ['task'],
  inspect(context, view, analysis) {
    const isPowerShell = view.resolution.path?.endsWith('.ps1') ?? false;
    for (const { prefix, args, options, lineOf } of levelsOf(view)) {
      for (const [key, given] of args) {
        const spec = specOf(options, key);
        if (!spec?.choices?.length) continue;
        const allowed = allowedBy(spec);
        if (!allowed) continue;
        for (const value of literalsOf(given, spec).filter((each) => !isChoice(each, spec, isPowerShell))) {
          const [text, declared] = [String(value), declaredBy(view, analysis)];
          if (isUnchecked(prefix, declared) || (declared && codeTakes(declared, key, value))) continue;
          const isUnknown = isOnlyDocumented(key, declared);
          const [option, shown] = [`${prefix}${key} of ${versioned(view)}`, view.quoted(text)];
          const fault = isUnknown
            ? `The docs have no choice "${shown}" for ${option}. ${ACTION_DECIDES}`
            : `${option} can't be "${shown}".`;
          const advice = didYouMean(text, allowed) || ` Use one of ${allowed.join(', ')}.`;
          context.report(fault + advice + rangeNote(view, analysis), {
            line: lineOf(key),
            about: [prefix + key, shown],
            severity: isUnknown ? 'warning' : failureSeverity(view, analysis),
          });
        }
      }
    }
  },
});

/** Whether the code takes a value that the docs leave out. */
function codeTakes(declared: DeclaredOptions, option: string, value: string | boolean): boolean {
  const [text, declarations] = [String(value), declared.of(option)];
  if (declarations.length === 0) return declared.quotes(text);
  return declarations.every((declaration) => {
    if (!/\bchoices\b|\*\*/.test(declaration) || /\btype\W+bool\b/.test(declaration)) return true;
    // The choices may be a constant, which is written elsewhere in the code.
    const isListedHere = /\bchoices["']?\s*[=:]\s*@?[[("']/.test(declaration);
    return typeof value === 'string' && (isListedHere ? isQuotedIn(declaration, text) : declared.quotes(text));
  });
}
