// What becomes of an entry that is in the written collection already. Jobs have counted with it, and across jobs a new
// name is a new node. So it stays unless it is shown to do harm, or the user asks for a change.
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import { compareNodes, keepsNodes } from '../compare/compare-nodes.js';
import { nodesGiven } from '../compare/nodes-given.js';
import { instabilityOf } from '../judge/stability.js';
import { hasRun } from '../judge/verdict.js';
import { shippedFile, shippedNoNode, shippedUnnamed } from '../shipped/read-shipped.js';
import type { WrittenQuery } from '../written/entries.js';
import { losesJob, SWITCHED_OFF, type Choice, type Objection } from './choice.js';
import { chooseQuery } from './choose-query.js';
import { chooseShipped } from './choose-shipped.js';
import { needOf, type ChoiceContext } from './context.js';
import { keepsCase } from './overcounts.js';
import { isRepairOf } from './repair.js';

/** A user's query is never changed. */
export async function reviewUsers({ existing }: ChoiceContext, resolution: Resolution): Promise<Choice> {
  const { objection } = (await existing.of(resolution)) ?? {};
  return { query: existing.usersEntry(resolution.reportedAs ?? ''), left: objection && { code: 'edited', objection } };
}

/** An entry that switches a query off goes once the module has another, which works. */
export async function reviewSwitchedOff(
  context: ChoiceContext,
  resolution: Resolution,
  off: WrittenQuery,
): Promise<Choice> {
  const [choice, theirs] = [await chooseQuery(context, resolution), await context.existing.of(resolution)];
  if (choice.query) return choice;
  if (!theirs || theirs.objection) return { ...choice, query: off };
  // An entry that does not say which query it rejected may stand for this very one.
  if (off.rejected?.length || context.prune || context.rename) return choice;
  return { query: off, left: { code: 'off-earlier' } };
}

export async function reviewCommitted(
  context: ChoiceContext,
  resolution: Resolution,
  written: WrittenQuery,
): Promise<Choice> {
  const { existing, rename } = context;
  const withdrawn = await ifWithdrawn(context, resolution, written);
  if (withdrawn) return withdrawn;
  const { program, repairs } = await existing.repaired(written.program, resolution);
  const committed = { ...written, program };
  const isProven = hasRun(await existing.verdictOn(program, resolution));
  const kept: Choice = {
    query: isProven ? { ...committed, evidence: 'ran' } : committed,
    replaces: repairs && { code: 'faulty', fault: repairs },
  };
  const objection = await objectionTo(context, resolution, committed);
  const harm = losesJob(objection) ? objection : await whySplit(context, resolution, committed);
  if (harm === undefined && !rename) {
    const misses = objection !== undefined || (await missesKnownResource(context, resolution, committed));
    return (
      (misses ? await widened(context, resolution, committed) : await refreshed(context, resolution, kept)) ?? kept
    );
  }

  const { fresh, successor } = await freshChoice(context, resolution);
  const outdates = harm ?? { code: 'rename-asked' };
  if (successor !== undefined && isRepairOf(program, successor)) return kept;
  if (successor === program) return fresh.query ? kept : fresh;
  if (successor !== undefined && (harm !== undefined || (await isWorthTaking(context, resolution, committed, fresh))))
    return { ...fresh, outdates };
  if (losesJob(objection)) {
    existing.reject(resolution.reportedAs ?? '', program);
    return { query: SWITCHED_OFF, left: { code: 'committed-off', objection, next: fresh.left }, outdates };
  }
  return fresh.wouldClash ? { ...fresh, outdates } : kept;
}

/**
 * Undefined unless the shipped data now says that the module gets no query. What a query of ours counted for a module that
 * touches no node was never a node, so it goes. One that counted some true nodes stays until the user asks.
 */
async function ifWithdrawn(
  context: ChoiceContext,
  resolution: Resolution,
  written: WrittenQuery,
): Promise<Choice | undefined> {
  const module = resolution.module ?? '';
  const noNode = shippedNoNode(module);
  const because = noNode ?? shippedUnnamed(module);
  const isOurs = written.origin === 'shipped' || written.origin === 'draft';
  if (because === undefined || !isOurs || context.judge.expectations.isRuled(resolution)) return undefined;
  const [fresh, outdates] = [await chooseQuery(context, resolution), { code: 'withdrawn', because } as const];
  if (fresh.query?.program) return undefined;
  // A query that keeps the letter case would count a resource a second time beside the others, which lose theirs.
  const isHarmful =
    shippedFile(splitFqcn(module)[0])['ignores-case'] ??
    losesJob(await context.existing.objectionOnRealResults(written.program, resolution));
  return noNode !== undefined || isHarmful || context.prune || context.rename
    ? { ...fresh, outdates }
    : { query: written, withdrawn: because };
}

/** What the module would get if nothing were committed, and the query that would then serve it. */
async function freshChoice(context: ChoiceContext, resolution: Resolution) {
  const [fresh, theirs] = [await chooseQuery(context, resolution), await context.existing.of(resolution)];
  return { fresh, successor: fresh.query?.program || (theirs?.objection ? undefined : theirs?.program) };
}

/** A query that has run, or that fits the shipped sample, is not overruled by what the module's docs say. */
async function objectionTo(context: ChoiceContext, resolution: Resolution, { program, evidence }: WrittenQuery) {
  const { existing, judge } = context;
  const sample = existing.shipped(resolution.module ?? '')?.sample;
  const isBorneOut = evidence === 'ran' || (sample && (await nodesGiven(judge.jq, program, sample)).rows.length > 0);
  return isBorneOut ? existing.objectionOnRealResults(program, resolution) : existing.objectionTo(program, resolution);
}

/** Why a resource is counted twice, if it is spelled in two ways, or another written query names it otherwise. */
async function whySplit(
  { existing, judge }: ChoiceContext,
  { module }: Resolution,
  { program }: WrittenQuery,
): Promise<Objection | undefined> {
  const shipped = existing.shipped(module ?? '');
  if (!shipped) return undefined;
  if (await keepsCase(judge.jq, program, shipped)) return { code: 'keeps-case' };
  const settled = await Promise.all(shipped.kinds.map((kind) => existing.namings.of(kind)));
  const by = settled.map((each) => each?.by ?? '').find((each) => each !== module && existing.held.has(each));
  const ours = await existing.namings.follow(shipped);
  if (by === undefined || !('program' in ours) || ours.program === program) return undefined;
  const { replaced } = await compareNodes(judge.jq, program, ours.program, [shipped.sample]);
  return replaced && { code: 'names-otherwise', model: by };
}

async function missesKnownResource(
  context: ChoiceContext,
  resolution: Resolution,
  { program }: WrittenQuery,
): Promise<boolean> {
  if (hasSuccess(context, resolution)) return !hasRun(await context.existing.verdictOn(program, resolution));
  // Two modules may have one key, and the query may have been written for the other.
  const shipped = context.existing.shipped(resolution.module ?? '');
  return shipped?.fits === true && (await nodesGiven(context.judge.jq, program, shipped.sample)).rows.length === 0;
}

/** A query that also counts what the committed one misses, and leaves all of its nodes as they are. */
async function widened(
  context: ChoiceContext,
  resolution: Resolution,
  committed: WrittenQuery,
): Promise<Choice | undefined> {
  const { existing, judge } = context;
  const { fresh, successor: next } = await freshChoice(context, resolution);
  const hasReal = hasSuccess(context, resolution);
  if (next === undefined || committed.program.includes(next)) return undefined;
  if (hasReal && !hasRun(await existing.verdictOn(next, resolution))) return undefined;
  const known = await existing.knownResults(resolution, [committed.program, next]);
  const { isShown, lost, replaced } = await compareNodes(judge.jq, committed.program, next, known);
  if (replaced) return undefined;
  // The results on which it once ran are not at hand, so nothing shows that another query would do for them.
  if (isShown && !lost && committed.origin !== 'events' && !isJoined(committed)) return fresh;
  const program = `(try (\n${committed.program}\n)) // (\n${next}\n)`;
  const origin = hasReal ? 'events' : committed.origin;
  const query: WrittenQuery = { program, origin, evidence: hasReal ? 'ran' : committed.evidence };
  return (await objectionTo(context, resolution, query)) ? undefined : { query };
}

const hasSuccess = ({ judge }: ChoiceContext, resolution: Resolution): boolean =>
  judge.realResultsOf(resolution).some(({ successes }) => successes.length > 0);

/** Several queries under one key. What one module's results show does not speak for all of them. */
const isJoined = ({ program }: WrittenQuery): boolean => program.startsWith('(');

/** A newer shipped query, or with `--prune` the collection's own, if it gives every node as the committed one does. */
async function refreshed(context: ChoiceContext, resolution: Resolution, kept: Choice): Promise<Choice | undefined> {
  const { existing, judge, prune } = context;
  const committed = kept.query as WrittenQuery;
  const keeps = async (next: string): Promise<boolean> =>
    keepsNodes(judge.jq, committed.program, next, await existing.knownResults(resolution, [committed.program, next]));
  const theirs = await existing.of(resolution);
  const mayYield = committed.origin !== 'events' && !isJoined(committed);
  if (prune && needOf(context, resolution).isExempt) return chooseQuery(context, resolution);
  const isSound = theirs && !theirs.objection && !theirs.repairs && !isRepairOf(committed.program, theirs.program);
  if (prune && mayYield && isSound && (await keeps(theirs.program))) return {};
  const { query } =
    (mayYield && existing.shipped(resolution.module ?? '')?.fits && (await chooseShipped(context, resolution))) || {};
  const isNewer =
    query &&
    query.program !== committed.program &&
    !isRepairOf(committed.program, query.program) &&
    (await keeps(query.program));
  const repair: Objection | undefined = theirs?.repairs && { code: 'faulty', fault: theirs.repairs };
  return { query: isNewer ? query : committed, replaces: theirs?.objection ?? repair ?? kept.replaces };
}

/** `--rename` does not give up a query for one that rests on less, or whose names can change. */
async function isWorthTaking(
  context: ChoiceContext,
  resolution: Resolution,
  committed: WrittenQuery,
  { query }: Choice,
): Promise<boolean> {
  const { existing } = context;
  if (query && query.origin !== 'repaired') return committed.origin !== 'events' || query.origin !== 'draft';
  const verdict = await existing.verdictOn((await existing.of(resolution))?.program ?? '', resolution);
  if (instabilityOf(verdict)) return false;
  return committed.origin !== 'events' || hasRun(verdict) || (verdict.givesNodes && verdict.status !== 'broken');
}
