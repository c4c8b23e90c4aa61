// A collection may gain queries after ours were committed, a user may edit one, and a merge may bring two together. Where
// two of them then name one resource differently, the weaker is made to follow the stronger.
import type { NodeRow } from '../../awx/node-table.js';
import { compareText } from '../../base/order.js';
import { compareNodes } from '../compare/compare-nodes.js';
import { deviceTypeOf, snakeCase } from '../../base/device-types.js';
import type { WrittenQuery } from '../written/entries.js';
import type { Choice, Objection } from './choice.js';
import { choiceOf, draftAfterWritten } from './choose-draft.js';
import { chooseShipped } from './choose-shipped.js';
import type { ModuleChoice } from './context.js';

/** A user's query is the strongest, then a committed one, then a new one, and last a collection's own, repaired or not. */
function strengthOf({ query, context, resolution }: ModuleChoice): number {
  if (!query?.program) return 0;
  if (query.origin === 'repaired' && !context.earlier.has(resolution.reportedAs ?? '')) return 0;
  if (query.origin === 'user') return 3;
  return context.existing.held.has(resolution.reportedAs ?? '') ? 2 : 1;
}

const isNewDraft = ({ notes }: Choice): boolean => notes !== undefined;
const isOwnDraft = (choice: Choice | undefined): boolean =>
  choice?.notes?.every(({ code }) => code !== 'follows') === true;

export async function alignNames(choices: ReadonlyMap<string, ModuleChoice>): Promise<Map<string, ModuleChoice>> {
  const isShipped = ({ query }: ModuleChoice): number => Number(query?.origin === 'shipped');
  const inOrder = [...choices].sort(
    ([a, first], [b, second]) =>
      strengthOf(second) - strengthOf(first) || isShipped(second) - isShipped(first) || compareText(a, b),
  );
  const aligned = new Map(choices);
  const leaders = new Map<string, WrittenQuery>();
  for (const [module, choice] of inOrder) {
    // The drafter gives its new drafts one identity, whichever of them it is asked for.
    const models = new Map([...leaders].filter(([each]) => !isNewDraft(choice) || !isOwnDraft(aligned.get(each))));
    const changed = models.size > 0 ? await followed(module, choice, models) : undefined;
    if (changed) aligned.set(module, { ...choice, ...changed });
    const { query } = changed ?? choice;
    if (query?.program && strengthOf({ ...choice, query }) > 0) leaders.set(module, query);
  }
  return aligned;
}

/** Undefined if the module's query agrees with the stronger ones, or is not shown to count the same resource. */
async function followed(
  module: string,
  { query, context, resolution }: ModuleChoice,
  leaders: ReadonlyMap<string, WrittenQuery>,
): Promise<Choice | undefined> {
  const { existing, judge } = context;
  const program = query ? query.program : existing.queries.find(resolution.reportedAs)?.program;
  if (!program || query?.origin === 'user' || resolution.path === null || resolution.reportedAs !== module)
    return undefined;
  const isOurs = query !== undefined && strengthOf({ query, context, resolution }) > 0;
  const kinds = existing.shipped(module)?.kinds ?? [];
  const sharesKind = (key: string): boolean =>
    existing.shipped(key)?.kinds.some((each) => kinds.includes(each)) ?? false;

  const follower = async (): Promise<(Choice & { model: string | undefined }) | undefined> => {
    const model = [...leaders.keys()].find(sharesKind);
    const shipped = model === undefined || isOurs ? undefined : await chooseShipped(context, resolution);
    if (shipped?.query) return { ...shipped, model };
    // Shipped queries agree with each other by their kinds, which say more than a draft can.
    const others = new Map([...leaders].filter(([, { origin }]) => origin !== 'shipped' || kinds.length === 0));
    const draft = await draftAfterWritten(context, module, others, true);
    if (!draft || 'code' in draft || (!draft.isOfSubject && (!isOurs || query.origin === 'shipped'))) return undefined;
    return { ...choiceOf(draft), model: draft.model };
  };
  const { query: next, notes, model } = (await follower()) ?? {};
  if (!next || next.program === program || (await existing.objectionOnRealResults(next.program, resolution)))
    return undefined;
  const known = await existing.knownResults(resolution, [program, next.program]);
  const { replaced } = await compareNodes(judge.jq, program, next.program, known);
  if (!replaced || (!isOurs && next.origin === 'shipped' && !isSameResource(...replaced))) return undefined;
  const why: Objection = { code: 'names-otherwise', model };
  return { query: next, notes, left: undefined, ...(isOurs ? { outdates: why } : { replaces: why }) };
}

/** Where ours counts a node, their query may count a part of it, which is another node and not another name. */
function isSameResource(theirs: NodeRow, ours: NodeRow): boolean {
  const typeOf = ({ facts }: NodeRow): string => snakeCase(deviceTypeOf(facts) ?? '');
  return typeOf(theirs) === typeOf(ours) && !theirs.name.toLowerCase().startsWith(`${ours.name.toLowerCase()}/`);
}
