import { chooseQuery } from '../queries/choose/choose-query.js';
import { collectionFileContext } from '../queries/choose/context.js';
import type { Judge } from '../queries/judge/judge.js';
import type { Coverage } from './types.js';

/**
 * The source collection's modules that `generate` would give a query, so that a report advises it only where it helps.
 * Of those that no task uses, one is enough for that.
 */
export async function draftableModules(judge: Judge, { source, modules }: Coverage): Promise<string[]> {
  const { rootScope } = judge.project.catalog;
  const lacking = modules.filter(({ collection, reason }) => collection === source.collection && reason === 'no-query');
  if (lacking.length === 0) return [];
  const context = collectionFileContext(judge, [...judge.queriesOf(rootScope.collections).files.values()]);
  const draftable: string[] = [];
  for (const { fqcn, tasks } of lacking.sort((a, b) => b.tasks - a.tasks)) {
    if (tasks === 0 && draftable.length > 0) break;
    if ((await chooseQuery(context, rootScope.resolve(fqcn))).query?.program) draftable.push(fqcn);
  }
  return draftable;
}
