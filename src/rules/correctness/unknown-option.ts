import { basename, join } from 'node:path';
import { didYouMean } from '../../base/did-you-mean.js';
import { NEWEST_RELEASE, parseRelease } from '../../catalog/core-release.js';
import { isTemplate } from '../../jinja/template.js';
import { defineRule } from '../define-rule.js';
import { levelsOf, specOf, versioned } from './options.js';

export default defineRule({
  id: 'unknown-option',
  description: 'A module has each option that it is given',
  severity: 'error',
  tags: ['correctness'],
  on: ['task'],
  inspect(context, view, { project: { workspace, catalog } }) {
    const { path, module, reportedAs } = view.resolution;
    const hasAction =
      path !== null && (reportedAs !== module || workspace.files.isFile(join(path, '../../action', basename(path))));
    const mayTakeMore = hasAction || (path === null && catalog.core.release > parseRelease(NEWEST_RELEASE));
    for (const { prefix, args, options, lineOf } of levelsOf(view)) {
      for (const key of args.keys()) {
        // template hands what it does not know to copy.
        const isHandedOn = view.module === 'template' && specOf(catalog.docs.builtinOptions('copy') ?? {}, key);
        if (key.startsWith('_') || isTemplate(key) || specOf(options, key) || isHandedOn) continue;
        context.report(`${versioned(view)} has no option ${prefix}${key}.${didYouMean(key, Object.keys(options))}`, {
          line: lineOf(key),
          severity: mayTakeMore || prefix ? 'warning' : 'error',
        });
      }
    }
  },
});
