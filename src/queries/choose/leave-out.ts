// Applies `count:` of the config to the choices. It takes no committed query away without --prune, and none from a collection.
import { splitTypes, whyLeftOut, withTypes } from '../counting.js';
import type { WrittenQuery } from '../written/entries.js';
import { SWITCHED_OFF } from './choice.js';
import type { ModuleChoice } from './context.js';

export function leaveOut(choice: ModuleChoice): ModuleChoice {
  const { query, context, resolution, replaces } = choice;
  const { count } = context.judge.project.config;
  const [module, key] = [resolution.module ?? '', resolution.reportedAs ?? ''];
  if (!count || context.destination !== 'written-collection' || query?.origin === 'user') return choice;
  const program = query?.program ?? context.existing.shipped(module)?.program();
  const setting = (query?.program || choice.left) && whyLeftOut(count, module, program);
  if (!setting || (context.earlier.get(key)?.program && !context.prune)) return choice;
  // The query that ours was to replace or repair would do harm.
  const isHarmful = query !== undefined && (choice.hasOwnQuery ?? context.existing.queries.find(key) !== undefined);
  return {
    context,
    resolution,
    replaces,
    query: isHarmful ? SWITCHED_OFF : undefined,
    left: { code: 'left-out', setting },
  };
}

/** The entries as the chooser sees them, without the step that lets only some types through. */
export function withoutTypeSteps(entries: ReadonlyMap<string, WrittenQuery>): Map<string, WrittenQuery> {
  const plain = (query: WrittenQuery): WrittenQuery =>
    query.origin === 'user' ? query : { ...query, program: splitTypes(query.program).program };
  return new Map(Array.from(entries, ([key, query]) => [key, plain(query)]));
}

/** The entries with that step. A committed query keeps the types that it counts, and gains those that are wanted now. */
export function withTypeSteps(
  entries: ReadonlyMap<string, WrittenQuery>,
  committed: ReadonlyMap<string, WrittenQuery>,
  wanted: readonly string[] | undefined,
): Map<string, WrittenQuery> {
  const limited = (query: WrittenQuery, { program = '' }: Partial<WrittenQuery> = {}): WrittenQuery => {
    const kept = program === '' ? [] : splitTypes(program).types;
    const types = wanted && kept && [...wanted, ...kept];
    return query.origin === 'user' ? query : { ...query, program: withTypes(query.program, types) };
  };
  return new Map(Array.from(entries, ([key, query]) => [key, limited(query, committed.get(key))]));
}
