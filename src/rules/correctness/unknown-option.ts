import { basename, join } from 'node:path';
import { didYouMean } from '../../base/did-you-mean.js';
import { NEWEST_RELEASE, parseRelease } from '../../catalog/core-release.js';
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
    const { workspace, catalog } = analysis.project;
    const { path, module, reportedAs } = view.resolution;
    const hasAction =
      path !== null && (reportedAs !== module || workspace.files.isFile(join(path, '../../action', basename(path))));
    const mayTakeMore = hasAction || (path === null && catalog.core.release > parseRelease(NEWEST_RELEASE));
    const handedOn = catalog.docs.builtinOptions(HANDS_ON.get(view.module) ?? '') ?? {};
    for (const { prefix, args, options, lineOf } of levelsOf(view)) {
      for (const key of args.keys()) {
        if (key.startsWith('_') || isTemplate(key) || specOf(options, key) || specOf(handedOn, key)) continue;
        const declared = declaredBy(view, analysis);
        // An option that the docs list at another depth is declared for that depth.
        const isDeclared = declared && (declared.of(key).length > 0 || declared.hasAlias(key));
        if ((isDeclared && !isDocumented(view.options, key)) || isUnchecked(prefix, declared)) continue;
        const isIgnored = declared?.takesAny ?? IGNORES_OTHERS.test(view.module);
        const advice = didYouMean(key, Object.keys(options)) + rangeNote(view, analysis);
        context.report(
          `${versioned(view)} has no option ${prefix}${key}${isIgnored ? ', and ignores it' : ''}.${advice}`,
          {
            line: lineOf(key),
            about: [prefix + key],
            severity: mayTakeMore || prefix || isIgnored ? 'warning' : failureSeverity(view, analysis),
          },
        );
      }
    }
  },
});

function isDocumented(options: Specs<OptionSpec> | null | undefined, key: string): boolean {
  return Object.entries(options ?? {}).some(([name, spec]) => name === key || isDocumented(spec.suboptions, key));
}
