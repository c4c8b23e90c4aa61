import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import { keepsNodes } from '../compare/compare-nodes.js';
import { hasRun } from '../judge/verdict.js';
import { losesJob, SWITCHED_OFF, type Choice, type Objection } from './choice.js';
import { chooseDraft } from './choose-draft.js';
import { chooseShipped } from './choose-shipped.js';
import { needOf, type ChoiceContext } from './context.js';

/** What a module gets if nothing is written for it yet: a shipped query, a draft, a repair, or nothing. */
export async function chooseQuery(context: ChoiceContext, module: Resolution): Promise<Choice> {
  const { existing } = context;
  const key = module.reportedAs ?? '';
  const theirs = await existing.of(module);
  // A module with a query of its own is taken to need one, but ours would count nothing where there is no node.
  const needsNone = (): boolean =>
    needOf(context, module).isExempt ||
    (!context.isAsked && context.judge.expectations.touchesNoNode(module.module ?? ''));
  const offer = async (): Promise<Choice> => (needsNone() ? {} : chooseOurs(context, module));
  if (!theirs) {
    const hasOtherTasks = context.onHosts?.get(module.module ?? '');
    if (hasOtherTasks !== undefined && !needOf(context, module).isVouchedFor)
      return hasOtherTasks ? { left: { code: 'counts-hosts' } } : {};
    const choice = await offer();
    // An entry without a query keeps a later run from writing one that these events spoke against.
    return !choice.query && existing.rejectedFor(key).length > 0 ? { ...choice, query: SWITCHED_OFF } : choice;
  }

  const { program, objection, repairs } = theirs;
  const countsTooMany = objection?.code === 'overcounts' || objection?.code === 'keeps-case';
  if (countsTooMany && (needsNone() || !existing.shipped(module.module))) {
    const { left } = (needsNone() ? undefined : await chooseShipped(context, module)) ?? {};
    return { query: SWITCHED_OFF, left, replaces: objection };
  }
  const verdict = await existing.verdictOn(program, module);
  // Real results on which it gives nothing speak against it only if ours finds a node in them, and it does not leave
  // them out on purpose.
  const isFiltered = verdict.real?.isFiltered === true;
  const isOnlySilent = objection ? isSilence(objection) : verdict.real !== undefined && !hasRun(verdict) && !isFiltered;
  if (!objection && !repairs && !isOnlySilent) return {};
  const choice = await offer();
  if (isOnlySilent && choice.query && hasRun(await existing.verdictOn(choice.query.program, module))) {
    existing.reject(key, existing.queries.find(key)?.program ?? program);
    return { ...choice, replaces: { code: 'misses-real' } };
  }
  if (repairs && (isOnlySilent || !objection)) {
    const replaces: Objection = { code: 'faulty', fault: repairs };
    if (choice.left?.code === 'own-module') return { left: { code: 'broken', objection: replaces, next: undefined } };
    // A draft that gives the same nodes on the known results would still lack the query's tests of values.
    const hasTests = isFiltered || verdict.outline.dependsOnValues;
    const ours = hasTests && choice.query?.origin !== 'shipped' ? undefined : choice.query?.program;
    const known = ours ? await existing.knownResults(module, [program, ours]) : [];
    if (ours && (await keepsNodes(context.judge.jq, program, ours, known))) return { ...choice, replaces };
    return { query: { program, origin: 'repaired', evidence: hasRun(verdict) ? 'ran' : 'read' }, replaces };
  }
  if (!objection) return {};
  if (choice.query && !isOnlySilent) return { ...choice, replaces: objection };
  const isOff = losesJob(objection);
  if (isOff) existing.reject(key, existing.queries.find(key)?.program ?? program);
  const code = isOff ? 'switched-off' : 'broken';
  const left = (choice.left ?? choice.query) && ({ code, objection, next: choice.left } as const);
  return { wouldClash: choice.wouldClash, query: isOff ? SWITCHED_OFF : undefined, left, replaces: objection };
}

const isSilence = (objection: Objection): boolean =>
  objection.code === 'faulty' &&
  objection.fault.kind === 'query-no-output' &&
  objection.fault.trials.some(({ kind }) => kind === 'event' || kind === 'sample');

async function chooseOurs(context: ChoiceContext, resolution: Resolution): Promise<Choice> {
  const [module, action] = [resolution.module ?? '', resolution.reportedAs];
  if (module.startsWith('ansible.legacy.')) return { left: { code: 'in-library' } };
  if (action?.split('.').length !== 3) return { left: { code: 'not-three-parts', action } };
  const choice = await chooseShippedOrDraft(context, resolution);
  const isOwn = splitFqcn(module)[0] === context.judge.project.catalog.sourceCollection?.name;
  if (isOwn && context.destination === 'written-collection' && (choice.query ?? choice.left?.code === 'untyped'))
    return { left: { code: 'own-module', module } };
  if (!choice.query || context.judge.realResultsOf(resolution).length === 0) return choice;
  const isProven = hasRun(await context.existing.verdictOn(choice.query.program, resolution));
  return isProven ? { ...choice, query: { ...choice.query, evidence: 'ran' } } : choice;
}

async function chooseShippedOrDraft(context: ChoiceContext, module: Resolution): Promise<Choice> {
  const shipped = await chooseShipped(context, module);
  if (shipped && !shipped.wouldClash) return shipped;
  const draft = await chooseDraft(context, module);
  const { fits = true, versions = '' } = context.existing.shipped(module.module) ?? {};
  if (!shipped && !fits && !draft.query && !draft.wouldClash && context.judge.realResultsOf(module).length === 0) {
    const installed = context.existing.collections.get(splitFqcn(module.module ?? '')[0])?.version ?? null;
    return { left: { code: 'other-version', versions, installed } };
  }
  // A draft can follow a query of any form, since it hands the resource to that query.
  return !shipped || (draft.query && draft.notes?.some(({ code }) => code === 'follows')) ? draft : shipped;
}
