import { remember } from '../../base/maps.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import type { Draft, NoDraft } from '../draft/draft.js';
import type { QueryLookup } from '../draft/drafter.js';
import type { WrittenQuery } from '../written/entries.js';
import type { Choice } from './choice.js';
import { needOf, type ChoiceContext } from './context.js';

/** A new draft. It takes its names from a written query for the same resource, else from any other that stays. */
export async function chooseDraft(context: ChoiceContext, resolution: Resolution): Promise<Choice> {
  const { existing, earlier, destination } = context;
  const module = resolution.module ?? '';
  if (!existing.collections.get(splitFqcn(module)[0])) return { left: { code: 'builtin' } };
  const { need, isVouchedFor } = needOf(context, resolution);
  const setsName = async (fqcn: string): Promise<string | undefined> => {
    const { program, objection } = (await existing.of(existing.sibling(fqcn))) ?? {};
    // AWX stores the nodes of a query that only stops the usage report, so their names hold.
    const isStored = !objection || (objection.code === 'faulty' && objection.fault.consequence === 'report-lost');
    if (program !== undefined && isStored) return program;
    const shipped = existing.shipped(fqcn);
    const ours = shipped && (await existing.namings.follow(shipped));
    return ours && 'program' in ours ? ours.program : undefined;
  };
  const held = await draftAfterWritten(context, module, existing.held, isVouchedFor);
  const draft = held ?? (await draftFor(context, module, setsName, isVouchedFor));
  // `cover` can turn `invocation` on for a project. A collection's maintainer can't, and gets the drafter's advice.
  if ('code' in draft && draft.code === 'only-in-options' && destination === 'written-collection')
    return { left: { code: 'wants-invocation' } };
  if ('code' in draft) return { left: { code: 'no-draft', why: draft }, wouldClash: draft.model !== undefined };

  const objection = await existing.objectionOnRealResults(draft.query, resolution);
  if (objection) return { left: { code: 'draft-rejected', objection } };
  const untyped = isVouchedFor ? undefined : draft.notes.find((note) => note.code === 'untyped');
  // `check` warns of a type that is not in the taxonomy, and a maintainer's file should pass it.
  if (untyped && destination === 'collection-file')
    return { left: { code: 'no-draft', why: { code: 'no-type', label: untyped.label } } };
  const isCounted =
    Boolean(earlier.get(resolution.reportedAs ?? '')?.program) || (existing.shipped(module) && draft.model);
  const isGuess = !isCounted && !isVouchedFor && !draft.isTyped && (draft.isAccessory || draft.evidence !== 'ran');
  return isGuess && destination === 'written-collection'
    ? { left: { code: 'untyped', isUnsure: need?.kind === 'unsure' } }
    : choiceOf(draft);
}

export function choiceOf({ query: program, evidence, notes }: Draft): Choice & { readonly query: WrittenQuery } {
  return { query: { program, evidence, origin: evidence === 'ran' ? 'events' : 'draft' }, notes };
}

/** A draft that follows one of these queries, or why it can't. Undefined if none of them counts the same resource. */
export async function draftAfterWritten(
  context: ChoiceContext,
  module: string,
  written: ReadonlyMap<string, Pick<WrittenQuery, 'program'>>,
  isVouchedFor: boolean,
): Promise<Draft | NoDraft | undefined> {
  const { existing } = context;
  const [collection] = splitFqcn(module);
  if (![...written.keys()].some((key) => key !== module && splitFqcn(key)[0] === collection)) return undefined;
  const programOf = async (fqcn: string): Promise<string | undefined> => {
    const { program } = written.get(fqcn) ?? existing.usersEntry(fqcn) ?? {};
    return program ? (await existing.repaired(program, existing.sibling(fqcn))).program : undefined;
  };
  const draft = await draftFor(context, module, programOf, isVouchedFor);
  return draft.model === undefined ? undefined : draft;
}

async function draftFor(
  { judge, existing: { collections }, drafters }: ChoiceContext,
  module: string,
  lookup: QueryLookup,
  isVouchedFor: boolean,
): Promise<Draft | NoDraft> {
  const collection = collections.get(splitFqcn(module)[0]);
  if (!collection) return { code: 'not-installed' };
  // A scan of a project whose modules all have queries never loads the drafter.
  const drafter = await remember(drafters, collection, async () => {
    const { Drafter } = await import('../draft/drafter.js');
    return new Drafter(judge, collection, collections);
  });
  return drafter.draft(module, lookup, isVouchedFor);
}
