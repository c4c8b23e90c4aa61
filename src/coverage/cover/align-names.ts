// A collection may gain queries after ours were committed, a user may edit one, and a merge may bring two together. Where
// two of them then name one resource differently, the weaker is made to follow the stronger.
import type { NodeRow } from '../../awx/node-table.js';
import { compareText } from '../../base/order.js';
import { compareNodes } from '../../queries/compare/compare-nodes.js';
import { deviceTypeOf, snakeCase } from '../../queries/device-types.js';
import type { WrittenQuery } from '../../queries/written/entries.js';
import { knownResults, type Choice } from './choice.js';
import { draftAfterWritten, writtenDraft } from './choose-draft.js';
import { chooseShipped } from './choose-shipped.js';
import type { ModuleChoice } from './module-choice.js';
import { namesOtherwiseThan } from './standing-queries.js';

/** A user's query is the strongest, then a committed one, then a new one, and last a collection's own. */
function strengthOf({ query, context, use }: ModuleChoice): number {
  if (!query?.program) return 0;
  if (query.origin === 'user') return 3;
  return context.standing.held.has(use.resolution.reportedAs ?? '') ? 2 : 1;
}

export async function alignNames(choices: ReadonlyMap<string, ModuleChoice>): Promise<Map<string, ModuleChoice>> {
  const isShipped = ({ query }: ModuleChoice): number => Number(query?.origin === 'shipped');
  const inOrder = [...choices].sort(
    ([a, first], [b, second]) =>
      strengthOf(second) - strengthOf(first) || isShipped(second) - isShipped(first) || compareText(a, b),
  );
  const aligned = new Map(choices);
  const leaders = new Map<string, WrittenQuery>();
  for (const [module, choice] of inOrder) {
    const changed = leaders.size > 0 ? await followed(module, choice, leaders) : undefined;
    if (changed) aligned.set(module, { ...choice, ...changed });
    const { query } = changed ?? choice;
    if (query?.program) leaders.set(module, query);
  }
  return aligned;
}

/** Undefined if the module's query agrees with the stronger ones, or is not shown to count the same resource. */
async function followed(
  module: string,
  { query, context, use: { resolution } }: ModuleChoice,
  leaders: ReadonlyMap<string, WrittenQuery>,
): Promise<Choice | undefined> {
  const { standing, tools } = context;
  const program = query ? query.program : standing.queries.find(resolution.reportedAs)?.program;
  if (!program || query?.origin === 'user' || resolution.path === null || resolution.reportedAs !== module)
    return undefined;
  const kinds = standing.shipped(module)?.kinds ?? [];
  const sharesKind = (key: string): boolean =>
    standing.shipped(key)?.kinds.some((each) => kinds.includes(each)) ?? false;

  const follower = async (): Promise<{ next: WrittenQuery; model: string | undefined } | undefined> => {
    const model = [...leaders.keys()].find(sharesKind);
    const shipped = model === undefined || query ? undefined : (await chooseShipped(context, resolution))?.query;
    if (shipped) return { next: shipped, model };
    // Shipped queries agree with each other by their kinds, which say more than a draft can.
    const others = new Map([...leaders].filter(([, { origin }]) => origin !== 'shipped' || kinds.length === 0));
    const draft = await draftAfterWritten(context, module, others, true);
    if (!draft || 'reason' in draft || (!draft.isOfSubject && (query?.origin ?? 'shipped') === 'shipped'))
      return undefined;
    return { next: writtenDraft(draft), model: draft.model };
  };
  const { next, model } = (await follower()) ?? {};
  if (!next || next.program === program || (await standing.faultOnRealResults(next.program, module))) return undefined;
  const known = await knownResults(context, resolution, [program, next.program]);
  const { replaced } = await compareNodes(tools.jq, program, next.program, known);
  if (!replaced || (!query && next.origin === 'shipped' && !isSameResource(...replaced))) return undefined;
  const why = namesOtherwiseThan(model);
  return { query: next, left: undefined, ...(query ? { outdates: why } : { replaces: why }) };
}

/** Where ours counts a node, their query may count a part of it, which is another node and not another name. */
function isSameResource(theirs: NodeRow, ours: NodeRow): boolean {
  const typeOf = ({ facts }: NodeRow): string => snakeCase(deviceTypeOf(facts) ?? '');
  return typeOf(theirs) === typeOf(ours) && !theirs.name.toLowerCase().startsWith(`${ours.name.toLowerCase()}/`);
}
