import { didYouMean } from '../../base/did-you-mean.js';
import { NEWEST_RELEASE, parseRelease } from '../../catalog/core-release.js';
import type { DeclaredOptions } from '../../catalog/modules/declared-options.js';
import type { OptionSpec, Specs } from '../../catalog/modules/docs.js';
import { isTemplate } from '../../jinja/template.js';
import { defineRule } from '../define-rule.js';
import { rangeNote } from './declared-range.js';
import { failureSeverity } from './failure-severity.js';
import { declaredBy, isUnchecked, levelsOf, specOf, takesAnyName, versioned } from './options.js';

/** These builtins hand their options on to another. */
const HANDS_ON = new Map([
  ['template', 'copy'],
  ['shell', 'command'],
]);
/** These are action plugins that read the options that they know, and never look at the others. */
const IGNORES_OTHERS = /^(raw|fetch)$/;

export default defineRule({
  id: 'unknown-option',
  description: 'A module has each option that it is given',
  severity: 'error',
  needsModule: true,
  on: ['task'],
  inspect(context, view, analysis) {
    if (takesAnyName(view)) return;
    const { catalog } = analysis.project;
    const { path, module, reportedAs } = view.resolution;
    const isNewer = path === null && catalog.core.release > parseRelease(NEWEST_RELEASE);
    const handedOn = catalog.docs.builtinOptions(HANDS_ON.get(view.module) ?? '') ?? {};
    for (const { prefix, args, options, lineOf } of levelsOf(view)) {
      for (const [key, value] of args) {
        if (key.startsWith('_') || isTemplate(key) || specOf(options, key) || specOf(handedOn, key)) continue;
        const declared = declaredBy(view, analysis);
        // An option that the docs list at another depth is declared for that depth.
        const isDeclared = declared && (declared.of(key).length > 0 || declared.hasAlias(key));
        if ((isDeclared && !isDocumented(view.options, key)) || isUnchecked(prefix, declared)) continue;
        if (declared?.action?.reads(key) && !isDocumented(view.options, key)) continue;
        const advice = didYouMean(key, Object.keys(options)) + rangeNote(view, analysis);
        const place = { line: lineOf(key), about: [prefix + key] };
        if (mayBeReadElsewhere(key, declared)) {
          const unknown = 'Whether its action plugin passes it on is unknown.';
          context.report(`The docs of ${versioned(view)} have no option ${prefix}${key}. ${unknown}${advice}`, {
            ...place,
            severity: 'info',
          });
          continue;
        }
        const isIgnored = declared?.takesAny ?? IGNORES_OTHERS.test(view.module);
        // Ansible drops an option whose value comes to `omit` before the module sees it.
        const mayBeOmitted = isTemplate(value) && /\bomit\b/.test(value);
        const unless = mayBeOmitted && !isIgnored ? ' This fails only in a run that gives it a value.' : '';
        const mayTakeMore = isNewer || declared?.action !== undefined || (path !== null && reportedAs !== module);
        context.report(
          `${versioned(view)} has no option ${prefix}${key}${isIgnored ? ', and ignores it' : ''}.${advice}${unless}`,
          {
            ...place,
            severity: mayTakeMore || mayBeOmitted || prefix || isIgnored ? 'warning' : failureSeverity(view, analysis),
          },
        );
      }
    }
  },
});

/** Nothing checks the arguments of an action plugin that has no spec, no list of them and no module of its own. */
function mayBeReadElsewhere(key: string, declared: DeclaredOptions | undefined): boolean {
  if (!declared?.action || declared.hasSpec || declared.takesAny || declared.action.listsValid) return false;
  return declared.action.handsOn || declared.mentions(key);
}

function isDocumented(options: Specs<OptionSpec> | null | undefined, key: string): boolean {
  return Object.entries(options ?? {}).some(([name, spec]) => name === key || isDocumented(spec.suboptions, key));
}
