import type { Collection } from '../../catalog/collection.js';
import type { Need } from '../../catalog/modules/need/judge.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import type { DraftOrder, ModuleDraft } from '../../queries/draft/draft-modules.js';
import type { Skipped } from '../../queries/draft/write-jq.js';
import type { WrittenQuery } from '../../queries/written/entries.js';
import { isProven, isSound, type Choice, type CoverContext } from './choice.js';

/** A new draft, or the one that was written before. */
export async function chooseDraft(
  context: CoverContext,
  resolution: Resolution,
  need: Need | undefined,
  kept: WrittenQuery | undefined,
): Promise<Choice> {
  const isVouchedFor = need?.kind === 'resource' && context.expectations.isRuled(resolution);
  const collection = context.standing.collections.get(splitFqcn(resolution.module ?? '')[0]);
  if (!collection) return { left: 'It is a module of Ansible itself. Add a query for it by hand.' };
  const earlier = kept?.origin === 'shipped' ? undefined : kept;
  const draft = await draftFor(context, collection, resolution.module ?? '', isVouchedFor, earlier === undefined);
  const hasResults = context.results.has(resolution.reportedAs ?? '');
  // Without the results that it came from, nothing better can be drafted.
  if (earlier?.origin === 'events' && !hasResults && !('query' in draft && draft.model)) return { query: earlier };

  // Nodes are told apart across jobs by name, so a draft stays for as long as it works and no other query sets the name.
  if (earlier && draft.model === undefined) {
    const works = earlier.evidence === 'ran' || (await isSound(context, earlier.program, resolution));
    const isOutdone = hasResults && 'query' in draft && !(await isProven(context, earlier.program, resolution));
    if (works && !isOutdone) return { query: earlier };
  }
  if ('reason' in draft) {
    const otherwise = draft.reason.includes('need:')
      ? 'If it is right, call it no-node there'
      : 'If it touches no node, say so under need: in .playgraph.yml';
    return { left: `No query could be drafted: ${draft.reason}. ${otherwise}.`, wouldClash: draft.model !== undefined };
  }
  if (!earlier && !isVouchedFor && !draft.isTyped && (draft.isAccessory || draft.evidence !== 'ran')) {
    const doubt =
      need?.kind === 'unsure' ? 'It is not clear what it works on' : 'What it works on has no type in the taxonomy';
    return {
      left: `${doubt}, and it may be no node. Say which under need: in .playgraph.yml, as resource or no-node, and run cover again.`,
    };
  }
  const origin = draft.evidence === 'ran' || earlier?.origin === 'events' ? 'events' : 'draft';
  return { query: { program: draft.query, evidence: draft.evidence, origin } };
}

/** Only a new draft follows the earlier ones, which would otherwise follow each other in a circle. */
async function draftFor(
  { tools, standing, earlier, results }: CoverContext,
  collection: Collection,
  module: string,
  isVouchedFor: boolean,
  isNew: boolean,
): Promise<ModuleDraft | Skipped> {
  const setsName = async (fqcn: string): Promise<string | undefined> => {
    const path = collection.plugin('modules', splitFqcn(fqcn)[1]) ?? null;
    const theirs = await standing.of({ module: fqcn, reportedAs: fqcn, path });
    if (theirs?.works) return theirs.program;
    const shipped = standing.shipped(fqcn);
    const ours = shipped && (await standing.follow(shipped));
    return ours && 'program' in ours ? ours.program : undefined;
  };
  const { draftModules } = await import('../../queries/draft/draft-modules.js');
  const order = {
    collection,
    collections: standing.collections,
    modules: [module],
    results,
    isVouchedFor: () => isVouchedFor,
  };
  const draftAfter = async (existing: DraftOrder['existing']): Promise<ModuleDraft | Skipped> =>
    (await draftModules(tools, { ...order, existing }))[0] as ModuleDraft | Skipped;
  const draft = await draftAfter(setsName);
  return draft.model === undefined && isNew && earlier.size > 0
    ? draftAfter((fqcn) => Promise.resolve(earlier.get(fqcn)?.program || undefined))
    : draft;
}
