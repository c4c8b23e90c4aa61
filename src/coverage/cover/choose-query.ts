import type { Need } from '../../catalog/modules/need/judge.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import { isProven, SWITCHED_OFF, type Choice, type CoverContext } from './choice.js';
import { chooseDraft, draftAfterWritten, writtenDraft } from './choose-draft.js';
import { chooseShipped } from './choose-shipped.js';

const IN_LIBRARY =
  'It lies in a library folder, so job events give only its bare name, which no key can match. Move it to plugins/modules of a collection under collections/ansible_collections, unless a collection has it already; call it by its full name there, and run cover again.';

/** What a module gets if nothing is written for it yet: a shipped query, a draft, or nothing since it needs none. */
export async function chooseQuery(context: CoverContext, resolution: Resolution): Promise<Choice> {
  const { standing, expectations, results } = context;
  const key = resolution.reportedAs ?? '';
  const theirs = await standing.of(resolution);
  const { need, isExempt } = expectations.of(resolution, standing.collections, standing.queries);
  const offer = async (): Promise<Choice> => (isExempt ? {} : chooseOurs(context, resolution, need));

  if (theirs && !theirs.fault) {
    // Only real results can still show that it misses the resource.
    const isMissed = results.has(key) && !(await isProven(context, theirs.program, resolution));
    const { query } = isMissed ? await offer() : {};
    if (!query || !(await isProven(context, query.program, resolution))) return {};
    standing.reject(key, theirs.program);
    return { query, replaces: 'It gives no node on real results that hold one.' };
  }
  const choice = await offer();
  if (!theirs?.fault) {
    // An entry without a query keeps a later run from writing one that these events spoke against.
    return !choice.query && standing.rejectedFor(key).length > 0 ? { ...choice, query: SWITCHED_OFF } : choice;
  }
  const { why, losesJob } = theirs.fault;
  if (choice.query) return { ...choice, replaces: why };
  // With no query for this module, the job's other nodes are at least stored.
  if (losesJob) standing.reject(key, theirs.program);
  const left = choice.left && `Its query is broken${losesJob ? ', and is switched off' : ''}. ${why} ${choice.left}`;
  return { ...choice, query: losesJob ? SWITCHED_OFF : undefined, left, replaces: why };
}

async function chooseOurs(context: CoverContext, resolution: Resolution, need: Need | undefined): Promise<Choice> {
  const [module, key] = [resolution.module ?? '', resolution.reportedAs];
  if (module.startsWith('ansible.legacy.')) return { left: IN_LIBRARY };
  if (key?.split('.').length !== 3)
    return {
      left: `Job events name ${key}, and AWX matches only names of three parts. Move the module to the top of plugins/modules.`,
    };
  const choice = await chooseShippedOrDraft(context, resolution, need);
  if (!choice.query) return choice;
  if (splitFqcn(module)[0] === context.tools.project.catalog.sourceCollection?.name)
    return {
      left: `It is a module of this collection, whose own file is the place for its query: playgraph generate . --module ${module} --write`,
    };
  const hasRun = await isProven(context, choice.query.program, resolution);
  return hasRun ? { query: { ...choice.query, evidence: 'ran' } } : choice;
}

async function chooseShippedOrDraft(
  context: CoverContext,
  resolution: Resolution,
  need: Need | undefined,
): Promise<Choice> {
  const shipped = await chooseShipped(context, resolution);
  if (!shipped) return chooseDraft(context, resolution, need);
  if (!shipped.wouldClash) return shipped;
  // A draft can follow a written query of any form, since it hands the resource to that query.
  const following = await chooseFollowing(context, resolution);
  return following ?? shipped;
}

async function chooseFollowing(context: CoverContext, { module, reportedAs }: Resolution): Promise<Choice | undefined> {
  const draft = await draftAfterWritten(context, module ?? '', context.standing.held, false);
  if (!draft || 'reason' in draft || (await context.standing.faultOnRealResults(draft.query, reportedAs ?? '')))
    return undefined;
  return { query: writtenDraft(draft) };
}
