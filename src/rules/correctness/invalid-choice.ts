import { didYouMean } from '../../base/did-you-mean.js';
import { flagOf } from '../../content/keywords.js';
import { isTemplate } from '../../jinja/template.js';
import { asTexts } from '../../yaml/values.js';
import { defineRule } from '../define-rule.js';
import { rangeNote } from './declared-range.js';
import { failureSeverity } from './failure-severity.js';
import { declaredBy, isQuotedIn, isUnchecked, levelsOf, specOf, versioned } from './options.js';

const BOOLEAN = /^(yes|no|true|false|on|off)$/i;

export default defineRule({
  id: 'invalid-choice',
  description: "A value is one of its option's choices",
  severity: 'error',
  needsModule: true,
  on: ['task'],
  inspect(context, view, analysis) {
    for (const { prefix, args, options, lineOf } of levelsOf(view)) {
      for (const [key, given] of args) {
        const { choices = [], type } = specOf(options, key) ?? {};
        if (choices.length === 0) continue;
        const allowed = choices.map((choice) => (typeof choice === 'object' ? '' : String(choice)));
        // Ansible matches a boolean with the choice that spells one, and splits a list that is given as text.
        const fits = (text: string): boolean =>
          allowed.includes(text) ||
          (BOOLEAN.test(text) && allowed.some((choice) => BOOLEAN.test(choice) && flagOf(choice) === flagOf(text)));
        const values = isTemplate(given)
          ? []
          : asTexts(given).flatMap((text) => (type === 'list' || type === undefined ? text.split(',') : text));
        for (const value of values) {
          if (isTemplate(value) || /^(<vault>|[\r\n]+|)$/.test(value) || fits(value.trim())) continue;
          const declared = declaredBy(view, analysis);
          const declarations = declared?.of(key) ?? [];
          const isRefused = (text: string): boolean => /\bchoices\b|\*\*/.test(text) && !isQuotedIn(text, value);
          if (isUnchecked(prefix, declared) || (declarations.length > 0 && !declarations.some(isRefused))) continue;
          // PowerShell compares without regard to case.
          const isPowerShell = view.resolution.path?.endsWith('.ps1');
          if (isPowerShell && allowed.some((choice) => choice.toLowerCase() === value.toLowerCase())) continue;
          context.report(
            `${prefix}${key} of ${versioned(view)} can't be "${view.quoted(value)}".${didYouMean(value, allowed) || ` Use one of ${allowed.join(', ')}.`}${rangeNote(view, analysis)}`,
            { line: lineOf(key), about: [prefix + key, view.quoted(value)], severity: failureSeverity(view, analysis) },
          );
        }
      }
    }
  },
});
