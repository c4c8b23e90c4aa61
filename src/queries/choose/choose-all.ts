// The chooser that `generate` and `cover` share. They differ in the modules that they give it, and in the destination.
import { groupBy, unique } from '../../base/maps.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import { installationsOf, mergeOf } from '../judge/on-installations.js';
import { checksumOf, type WrittenQuery } from '../written/entries.js';
import { alignNames } from './align-names.js';
import type { Choice } from './choice.js';
import { chooseQuery } from './choose-query.js';
import type { ChoiceContext, ModuleChoice } from './context.js';
import { recordedChoices } from './forecast.js';
import { leaveOut } from './leave-out.js';
import { reviewCommitted, reviewSwitchedOff, reviewUsers } from './review-written.js';
import { tryTogether, type RealFault } from './try-together.js';

export interface Chosen {
  /** By module. */
  readonly choices: ReadonlyMap<string, ModuleChoice>;
  /** All that is to be written, by key. */
  readonly queries: ReadonlyMap<string, WrittenQuery>;
  /** What real results still show against the queries that a job would have. */
  readonly remaining: readonly RealFault[];
}

export async function chooseAll(
  modules: readonly Pick<ModuleChoice, 'context' | 'resolution'>[],
  earlier: ReadonlyMap<string, WrittenQuery> = new Map(),
): Promise<Chosen> {
  const recorded = recordedChoices(modules);
  // No choice rests on another, so jq works on some while others are drafted.
  const chosen = await Promise.all(
    modules
      .filter((module) => !recorded.has(module))
      .map(async ({ context, resolution }) => ({ ...(await choose(context, resolution)), context, resolution })),
  );
  const aligned = await alignNames(new Map(chosen.map((choice) => [choice.resolution.module ?? '', choice])));
  for (const [{ context, resolution }, choice] of recorded)
    aligned.set(resolution.module ?? '', { ...choice, context, resolution });
  const wanted = await Promise.all(
    Array.from(aligned, async ([module, choice]) => [module, await withMerge(leaveOut(choice))] as const),
  );
  const { choices, remaining } = await tryTogether(new Map(wanted));
  return { choices, queries: entriesOf(earlier, choices), remaining };
}

/** No run vouches for a query that merges the nodes of two installations. */
async function withMerge(choice: ModuleChoice): Promise<ModuleChoice> {
  const {
    query,
    resolution,
    context: { judge, existing },
  } = choice;
  const program = query?.program ?? existing.queries.find(resolution.reportedAs)?.program;
  const ofRecord = choice.recorded?.merges ? installationsOf(judge, resolution) : undefined;
  const merge = ofRecord ?? (await mergeOf(judge, program, resolution, existing.collections));
  return merge ? { ...choice, merge, query: query && { ...query, evidence: 'read' } } : choice;
}

function choose(context: ChoiceContext, module: Resolution): Promise<Choice> {
  const key = module.reportedAs ?? '';
  const written = context.earlier.get(key);
  if (context.existing.usersEntry(key)) return reviewUsers(context, module);
  if (!written) return chooseQuery(context, module);
  return written.program ? reviewCommitted(context, module, written) : reviewSwitchedOff(context, module, written);
}

/** The entries after the choices. One for which no choice could be made, as its module is not at hand, stays. */
function entriesOf(
  earlier: ReadonlyMap<string, WrittenQuery>,
  choices: ReadonlyMap<string, ModuleChoice>,
): Map<string, WrittenQuery> {
  const entries = new Map(earlier);
  for (const [key, all] of groupBy(choices.values(), ({ resolution }) => resolution.reportedAs ?? '')) {
    const query = joinQueries(all.flatMap((choice) => choice.query ?? []));
    if (query?.origin === 'user') continue;
    if (!query) {
      entries.delete(key);
      continue;
    }
    const found = all.flatMap(({ context }) => context.existing.rejectedFor(key));
    const rejected = unique([...(earlier.get(key)?.rejected ?? []), ...found]).sort();
    entries.set(key, { ...query, rejected: rejected.filter((each) => each !== checksumOf(query.program)) });
  }
  return entries;
}

/** Modules whose events name one action plugin have one key. */
function joinQueries(queries: readonly WrittenQuery[]): WrittenQuery | undefined {
  const all = unique(queries.map(({ program }) => program)).filter(Boolean);
  const programs = all.filter((program) => !all.some((other) => other !== program && other.includes(program)));
  const [first] = queries.filter(({ program }) => programs.length === 0 || programs.includes(program));
  if (!first || programs.length < 2) return first;
  const evidence = queries.every((each) => each.evidence === 'ran') ? 'ran' : 'read';
  return { ...first, evidence, program: programs.map((program) => `(${program})`).join(',\n') };
}
