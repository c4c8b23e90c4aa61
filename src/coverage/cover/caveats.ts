// What makes a count higher or lower than an owner expects, though every query works.
import { groupBy } from '../../base/maps.js';
import type { ModuleChoice } from '../../queries/choose/context.js';
import { onlyLists, whyLeftOut } from '../../queries/counting.js';
import { localIdsOf } from '../../queries/installations.js';
import { mergeInWords } from '../../report/sentences/choices.js';
import type { CoverPlan } from './plan.js';

export function caveatsOf(module: string, choice: ModuleChoice | undefined) {
  const uniqueWithin = localIdsOf(module)?.called;
  return {
    ...(onlyLists(module) && { lists: true as const }),
    ...(choice?.context.existing.shipped(module)?.isShortLived && { shortLived: true as const }),
    ...(uniqueWithin !== undefined && { uniqueWithin }),
  };
}

export function countingNotes({ choices }: CoverPlan): string[] {
  const merging = [...choices].flatMap(([module, { merge }]) => (merge ? { module, words: mergeInWords(merge) } : []));
  const stillCounted = [...choices].filter(([module, { query, context, resolution }]) => {
    const { count = {} } = context.judge.project.config;
    const program = query ? undefined : context.existing.queries.find(resolution.reportedAs)?.program;
    return program !== undefined && whyLeftOut(count, module, program) !== undefined;
  });
  return [
    ...[...choices].flatMap(([module, { withdrawn }]) =>
      withdrawn
        ? `The committed query for ${module} may count wrongly, and playgraph no longer writes one. ${withdrawn} Run cover --prune to remove it.`
        : [],
    ),
    ...Array.from(
      groupBy(merging, ({ words }) => words),
      ([words, all]) => `${all.map(({ module }) => module).join(', ')}: ${words}`,
    ),
    ...(stillCounted.length > 0
      ? [
          `The count: setting in the config does not apply to a collection's own queries, so these modules are still counted: ${stillCounted.map(([module]) => module).join(', ')}.`,
        ]
      : []),
  ];
}
