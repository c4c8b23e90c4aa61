import type { Need } from '../../catalog/modules/need/judge.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import type { WrittenQuery } from '../../queries/written/entries.js';
import { isProven, isSound, type Choice, type CoverContext } from './choice.js';
import { chooseDraft } from './choose-draft.js';
import { chooseShipped } from './choose-shipped.js';

const IN_LIBRARY =
  'It lies in a library folder, so job events give only its bare name, which no key can match. Move it to plugins/modules of a collection under collections/ansible_collections, unless a collection has it already; call it by its full name there, and run cover again.';

const SWITCHED_OFF: WrittenQuery = { program: '', origin: 'off', evidence: 'read' };

/** The query that a module keeps, a shipped one or a draft. Undefined if it needs nothing of the written collection. */
export async function chooseQuery(context: CoverContext, resolution: Resolution): Promise<Choice | undefined> {
  const { standing, expectations, earlier, results } = context;
  const key = resolution.reportedAs ?? '';
  const [present, theirs] = [earlier.get(key), await standing.of(resolution)];
  if (present?.origin === 'user') {
    const left =
      theirs?.works === false
        ? `Its query was edited, and is kept. ${theirs.why} Mend it, or delete it and run cover again.`
        : undefined;
    return { query: present, left };
  }
  const { need, isExempt } = expectations.of(resolution, standing.collections, standing.queries);
  const offer = async (): Promise<Choice> =>
    isExempt ? {} : chooseOurs(context, resolution, need, present?.program ? present : undefined);
  if (!theirs) return isExempt ? undefined : offer();

  if (theirs.works) {
    // Only real results, of this run or an earlier one, can still show that it misses the resource.
    const isMissed = results.has(key)
      ? !(await isProven(context, theirs.program, resolution))
      : present?.origin === 'events' && !(await isSound(context, theirs.program, resolution));
    const { query } = isMissed ? await offer() : {};
    const isBetter = query && (query.origin === 'events' || (await isProven(context, query.program, resolution)));
    return isBetter ? { query, replaces: 'It gives no node on real results that hold one.' } : undefined;
  }
  const choice = await offer();
  if (choice.query) return { ...choice, replaces: theirs.why };
  // With no query for this module, the job's other nodes are at least stored.
  const query = theirs.losesJob ? SWITCHED_OFF : undefined;
  const left =
    choice.left && `Its query is broken${query ? ', and is switched off' : ''}. ${theirs.why} ${choice.left}`;
  return query || left ? { query, left, replaces: theirs.why } : undefined;
}

async function chooseOurs(
  context: CoverContext,
  resolution: Resolution,
  need: Need | undefined,
  kept: WrittenQuery | undefined,
): Promise<Choice> {
  const [module, key] = [resolution.module ?? '', resolution.reportedAs];
  if (module.startsWith('ansible.legacy.')) return { left: IN_LIBRARY };
  if (key?.split('.').length !== 3)
    return {
      left: `Job events name ${key}, and AWX matches only names of three parts. Move the module to the top of plugins/modules.`,
    };
  const choice = (await chooseShipped(context, resolution)) ?? (await chooseDraft(context, resolution, need, kept));
  if (choice.query && splitFqcn(module)[0] === context.tools.project.catalog.sourceCollection?.name)
    return {
      left: `It is a module of this collection, whose own file is the place for its query: playgraph generate . --module ${module} --write`,
    };
  const query = choice.query ?? (choice.wouldClash ? undefined : kept);
  if (!query) return choice;
  const hasRun =
    (kept?.program === query.program && kept.evidence === 'ran') ||
    (await isProven(context, query.program, resolution));
  return { ...choice, query: hasRun ? { ...query, evidence: 'ran' } : query };
}
