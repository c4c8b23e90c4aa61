import type { Need } from '../../catalog/modules/need/judge.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import type { DraftOrder, ModuleDraft } from '../../queries/draft/draft-modules.js';
import type { Skipped } from '../../queries/draft/write-jq.js';
import type { WrittenQuery } from '../../queries/written/entries.js';
import type { Choice, CoverContext } from './choice.js';

/** A new draft. It takes its names from a written query for the same resource, else from any other that stays. */
export async function chooseDraft(
  context: CoverContext,
  resolution: Resolution,
  need: Need | undefined,
): Promise<Choice> {
  const { standing, earlier, expectations } = context;
  const [module, key] = [resolution.module ?? '', resolution.reportedAs ?? ''];
  const collection = standing.collections.get(splitFqcn(module)[0]);
  if (!collection) return { left: 'It is a module of Ansible itself. Add a query for it by hand.' };
  const isVouchedFor = need?.kind === 'resource' && expectations.isRuled(resolution);
  const setsName = async (fqcn: string): Promise<string | undefined> => {
    const path = collection.plugin('modules', splitFqcn(fqcn)[1]) ?? null;
    const theirs = await standing.of({ module: fqcn, reportedAs: fqcn, path });
    if (theirs && !theirs.fault) return theirs.program;
    const shipped = standing.shipped(fqcn);
    const ours = shipped && (await standing.namings.follow(shipped));
    return ours && 'program' in ours ? ours.program : undefined;
  };
  const held = await draftAfterWritten(context, module, standing.held, isVouchedFor);
  const draft = held ?? (await draftFor(context, module, setsName, isVouchedFor));

  if ('reason' in draft) {
    const otherwise = draft.reason.includes('need:')
      ? 'If it is right, call it no-node there'
      : 'If it touches no node, say so under need: in .playgraph.yml';
    return { left: `No query could be drafted: ${draft.reason}. ${otherwise}.`, wouldClash: draft.model !== undefined };
  }
  const fault = await standing.faultOnRealResults(draft.query, key);
  if (fault) return { left: `Its draft fails on real results. ${fault.why} Write its query by hand.` };
  const isCounted = Boolean(earlier.get(key)?.program);
  if (!isCounted && !isVouchedFor && !draft.isTyped && (draft.isAccessory || draft.evidence !== 'ran')) {
    const doubt =
      need?.kind === 'unsure' ? 'It is not clear what it works on' : 'What it works on has no type in the taxonomy';
    return {
      left: `${doubt}, and it may be no node. Say which under need: in .playgraph.yml, as resource or no-node, and run cover again.`,
    };
  }
  return { query: writtenDraft(draft) };
}

export const writtenDraft = ({ query: program, evidence }: ModuleDraft): WrittenQuery => ({
  program,
  evidence,
  origin: evidence === 'ran' ? 'events' : 'draft',
});

/** A draft that follows one of these queries, or why it can't. Undefined if none of them counts the same resource. */
export async function draftAfterWritten(
  context: CoverContext,
  module: string,
  written: ReadonlyMap<string, Pick<WrittenQuery, 'program'>>,
  isVouchedFor: boolean,
): Promise<ModuleDraft | Skipped | undefined> {
  const [collection] = splitFqcn(module);
  if (![...written.keys()].some((key) => key !== module && splitFqcn(key)[0] === collection)) return undefined;
  const programOf = (fqcn: string): Promise<string | undefined> =>
    Promise.resolve((written.get(fqcn) ?? context.standing.usersEntry(fqcn))?.program || undefined);
  const draft = await draftFor(context, module, programOf, isVouchedFor);
  return draft.model === undefined ? undefined : draft;
}

async function draftFor(
  { tools, standing: { collections }, results }: CoverContext,
  module: string,
  existing: DraftOrder['existing'],
  isVouchedFor: boolean,
): Promise<ModuleDraft | Skipped> {
  const collection = collections.get(splitFqcn(module)[0]);
  if (!collection) return { fqcn: module, reason: 'its code is not at hand; install its collection' };
  const { draftModules } = await import('../../queries/draft/draft-modules.js');
  const order = { collection, collections, modules: [module], results, existing, isVouchedFor: () => isVouchedFor };
  return (await draftModules(tools, order))[0] as ModuleDraft | Skipped;
}
