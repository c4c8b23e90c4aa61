import { memoized } from '../../base/maps.js';
import { isQuotedIn } from '../../catalog/modules/declared-options.js';
import type { OptionSpec, Specs } from '../../catalog/modules/docs.js';
import { defineRule } from '../define-rule.js';
import { rangeNote } from './declared-range.js';
import { failureSeverity } from './failure-severity.js';
import { ACTION_DECIDES, declaredBy, isOnlyDocumented, levelsOf, specOf, versioned } from './options.js';

/** Many modules fall back on an environment variable for these, though their docs call them required. */
const CONNECTION = /host|user|pass|token|secret|url|api|auth|region|server|provider|project|_key/;
const REQUIRED = /\brequired["']?\s*[=:]\s*\$?true/i;

const requiredAmong = memoized((options: Specs<OptionSpec>): string[] =>
  Object.keys(options).filter((name) => options[name]?.required && name !== 'free_form'),
);

export default defineRule({
  id: 'missing-required-option',
  description: 'A module is given each option that it requires',
  severity: 'error',
  needsModule: true,
  on: ['task'],
  inspect(context, view, analysis) {
    const [top] = levelsOf(view);
    if (!top || top.args.has('_variable_params') || top.args.has('_raw_params')) return;
    const mayBeInEnvironment = (name: string): boolean => view.resolution.path !== null && CONNECTION.test(name);
    const missing = requiredAmong(top.options).filter((name) => !top.args.has(name) && !mayBeInEnvironment(name));
    if (missing.length === 0 || analysis.content.callers.isUnder('module_defaults', view.task)) return;
    const declared = declaredBy(view, analysis);
    const undocumented = [...top.args.keys()].filter((key) => !specOf(top.options, key));
    const confirmed = missing.filter((name) => {
      const declarations = declared?.of(name) ?? [];
      // The code may know the option by a name that the docs lack.
      const hasOtherName = undocumented.some(
        (key) =>
          declarations.some((text) => isQuotedIn(text, key)) ||
          declared?.of(key).some((text) => isQuotedIn(text, name)),
      );
      const isRequired = (text: string): boolean => REQUIRED.test(text) && !text.includes('fallback');
      if (hasOtherName) return false;
      if (declarations.length > 0) return declarations.some(isRequired);
      // Docs may list an option that the code never got, or that it has lost.
      return !(declared?.hasSpec || declared?.takesAny) || declared.mentions(name);
    });
    if (confirmed.length === 0) return;
    const isUnknown = confirmed.every((name) => isOnlyDocumented(name, declared));
    const message = isUnknown
      ? `The docs of ${versioned(view)} require ${confirmed.join(', ')}. ${ACTION_DECIDES}`
      : `${versioned(view)} requires ${confirmed.join(', ')}.`;
    context.report(message + rangeNote(view, analysis), {
      about: confirmed,
      severity: isUnknown ? 'warning' : failureSeverity(view, analysis),
    });
  },
});
