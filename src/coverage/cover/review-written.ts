// What becomes of an entry that is in the written collection already. Jobs have counted with it, and across jobs a new
// name is a new node. So it stays unless it is shown to do harm, or the user asks for a change.
import type { Resolution } from '../../catalog/resolve-module.js';
import { compareNodes, keepsNodes } from '../../queries/compare/compare-nodes.js';
import { whyUnstable } from '../../queries/compare/compare-query.js';
import { nodesGiven } from '../../queries/compare/nodes-given.js';
import type { WrittenQuery } from '../../queries/written/entries.js';
import { isProven, isSound, knownResults, SWITCHED_OFF, type Choice, type CoverContext } from './choice.js';
import { chooseQuery } from './choose-query.js';
import { chooseShipped } from './choose-shipped.js';
import { namesOtherwiseThan } from './standing-queries.js';

/** A user's query is never changed. */
export async function reviewUsers({ standing }: CoverContext, resolution: Resolution): Promise<Choice> {
  const why = (await standing.of(resolution))?.fault?.why;
  return {
    query: standing.usersEntry(resolution.reportedAs ?? ''),
    left: why && `Its query was edited, and is kept. ${why} Mend it, or delete it and run cover again.`,
  };
}

/** An entry that switches a query off goes once the module has another, which works. */
export async function reviewSwitchedOff(
  context: CoverContext,
  resolution: Resolution,
  off: WrittenQuery,
): Promise<Choice> {
  const [choice, theirs] = [await chooseQuery(context, resolution), await context.standing.of(resolution)];
  if (choice.query) return choice;
  if (!theirs || theirs.fault) return { ...choice, query: off };
  // An entry that does not say which query it rejected may stand for this very one.
  if (off.rejected?.length || context.prune || context.rename) return choice;
  const left =
    'Its query was switched off by an earlier run, perhaps for what real events showed. If it has been mended since, run cover --prune.';
  return { query: off, left };
}

export async function reviewCommitted(
  context: CoverContext,
  resolution: Resolution,
  committed: WrittenQuery,
): Promise<Choice> {
  const { standing, rename } = context;
  const hasRun = await isProven(context, committed.program, resolution);
  const kept: Choice = { query: hasRun ? { ...committed, evidence: 'ran' } : committed };
  const fault = await faultOf(context, resolution, committed);
  const harm = fault?.losesJob ? fault.why : await whySplit(context, resolution, committed);
  if (harm === undefined && !rename) {
    const misses = fault !== undefined || (await missesKnownResource(context, resolution, committed));
    return (
      (misses ? await widened(context, resolution, committed) : await refreshed(context, resolution, kept)) ?? kept
    );
  }

  const [fresh, theirs] = [await chooseQuery(context, resolution), await standing.of(resolution)];
  const successor = fresh.query?.program || (theirs && !theirs.fault ? theirs.program : undefined);
  const outdates = harm ?? 'A newer query applies, as --rename asks.';
  if (successor === committed.program) return fresh.query ? kept : fresh;
  if (successor !== undefined && (harm !== undefined || (await isWorthTaking(context, resolution, committed, fresh))))
    return { ...fresh, outdates };
  if (fault?.losesJob) {
    standing.reject(resolution.reportedAs ?? '', committed.program);
    const left = `Its committed query is switched off. ${fault.why} ${fresh.left ?? 'Write its query by hand.'}`;
    return { query: SWITCHED_OFF, left, outdates };
  }
  return fresh.wouldClash ? { ...fresh, outdates } : kept;
}

/** A query that has run, or that fits the shipped sample, is not overruled by what the module's docs say. */
async function faultOf(context: CoverContext, resolution: Resolution, { program, evidence }: WrittenQuery) {
  const { standing, tools } = context;
  const sample = standing.shipped(resolution.module ?? '')?.sample;
  const isBorneOut = evidence === 'ran' || (sample && (await nodesGiven(tools.jq, program, [sample])).rows.length > 0);
  return isBorneOut
    ? standing.faultOnRealResults(program, resolution.reportedAs ?? '')
    : standing.faultOf(program, resolution);
}

/** Why a resource is counted twice, if a user's query or another committed one names it otherwise. */
async function whySplit(
  { standing, tools }: CoverContext,
  { module }: Resolution,
  { program }: WrittenQuery,
): Promise<string | undefined> {
  const shipped = standing.shipped(module ?? '');
  if (!shipped) return undefined;
  const settled = await Promise.all(shipped.kinds.map((kind) => standing.namings.of(kind)));
  const by = settled.map((each) => each?.by ?? '').find((each) => each !== module && standing.held.has(each));
  const ours = await standing.namings.follow(shipped);
  if (by === undefined || !('program' in ours) || ours.program === program) return undefined;
  const { replaced } = await compareNodes(tools.jq, program, ours.program, [shipped.sample]);
  return replaced && namesOtherwiseThan(by);
}

async function missesKnownResource(
  context: CoverContext,
  resolution: Resolution,
  { program }: WrittenQuery,
): Promise<boolean> {
  if (context.results.get(resolution.reportedAs ?? '')?.hasSuccess)
    return !(await isProven(context, program, resolution));
  // Two modules may have one key, and the query may have been written for the other.
  const shipped = context.standing.shipped(resolution.module ?? '');
  return shipped?.fits === true && (await nodesGiven(context.tools.jq, program, [shipped.sample])).rows.length === 0;
}

/** A query that also counts what the committed one misses, and leaves all of its nodes as they are. */
async function widened(
  context: CoverContext,
  resolution: Resolution,
  committed: WrittenQuery,
): Promise<Choice | undefined> {
  const { standing, tools, results } = context;
  const [fresh, theirs] = [await chooseQuery(context, resolution), await standing.of(resolution)];
  const next = fresh.query?.program || (theirs && !theirs.fault ? theirs.program : undefined);
  const hasReal = results.get(resolution.reportedAs ?? '')?.hasSuccess;
  if (next === undefined || committed.program.includes(next)) return undefined;
  if (hasReal && !(await isProven(context, next, resolution))) return undefined;
  const known = await knownResults(context, resolution, [committed.program, next]);
  const { isShown, lost, replaced } = await compareNodes(tools.jq, committed.program, next, known);
  if (replaced) return undefined;
  // The results on which it once ran are not at hand, so nothing shows that another query would do for them.
  if (isShown && !lost && committed.origin !== 'events' && !isJoined(committed)) return fresh;
  const program = `(try (\n${committed.program}\n)) // (\n${next}\n)`;
  const origin = hasReal ? 'events' : committed.origin;
  const query: WrittenQuery = { program, origin, evidence: hasReal ? 'ran' : committed.evidence };
  return (await faultOf(context, resolution, query)) ? undefined : { query };
}

/** Several queries under one key. What one module's results show does not speak for all of them. */
const isJoined = ({ program }: WrittenQuery): boolean => program.startsWith('(');

/** A newer shipped query, or with `--prune` the collection's own, if it gives every node as the committed one does. */
async function refreshed(context: CoverContext, resolution: Resolution, kept: Choice): Promise<Choice | undefined> {
  const { standing, expectations, tools, prune } = context;
  const committed = kept.query as WrittenQuery;
  const keeps = async (next: string): Promise<boolean> =>
    keepsNodes(tools.jq, committed.program, next, await knownResults(context, resolution, [committed.program, next]));
  const theirs = await standing.of(resolution);
  const mayYield = committed.origin !== 'events' && !isJoined(committed);
  if (prune && expectations.of(resolution, standing.collections, standing.queries).isExempt)
    return chooseQuery(context, resolution);
  if (prune && mayYield && theirs && !theirs.fault && (await keeps(theirs.program))) return {};
  const { query } =
    (mayYield && standing.shipped(resolution.module ?? '')?.fits && (await chooseShipped(context, resolution))) || {};
  const isNewer = query && query.program !== committed.program && (await keeps(query.program));
  return { query: isNewer ? query : committed, replaces: theirs?.fault?.why };
}

/** `--rename` does not give up a query for one that rests on less, or whose names can change. */
async function isWorthTaking(
  context: CoverContext,
  resolution: Resolution,
  committed: WrittenQuery,
  { query }: Choice,
): Promise<boolean> {
  const { standing, tools } = context;
  if (query) return committed.origin !== 'events' || query.origin !== 'draft';
  const program = (await standing.of(resolution))?.program ?? '';
  if (whyUnstable(await tools.prober.probe(program, resolution, standing.collections))) return false;
  return (
    committed.origin !== 'events' ||
    (await isProven(context, program, resolution)) ||
    (await isSound(context, program, resolution))
  );
}
