// Tries one query on all that is known of its module, and puts the evidence together.
import type { Jq } from '../../awx/jq/run.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { outlineOf } from '../jq-outline.js';
import type { ShippedQuery } from '../shipped/shipped-query.js';
import type { Fault } from './fault.js';
import { withInferred } from './inferred-fields.js';
import { tryOnDocs } from './on-docs.js';
import { holdAgainstShipped } from './on-shipped.js';
import type { RealRun } from './real-run.js';
import { keysIn } from './result-content.js';
import { allFields, fieldsOf } from './result-shape.js';
import { filtersBySelect } from './select-filter.js';
import { filtersByValue } from './value-filter.js';
import { blockingFaultOf, verdictOf, withFaults, type QueryVerdict, type Showing } from './verdict.js';
import { provenByWrongKey } from './wrong-key.js';

interface Subject {
  readonly program: string;
  /** The module's file. Without it, only what holds for any module is found. */
  readonly path: string | null;
  readonly collections: CollectionSet;
  readonly catalog: Catalog;
  readonly shipped: ShippedQuery | undefined;
  /** Whether to look for further faults in a query that is broken already. */
  readonly findsAll: boolean;
  /** Whether the query reads the task's arguments, and results lack them. */
  readonly lacksInvocation: boolean;
  /** The verdict on another query for the same module. */
  readonly verdictOn: (program: string) => Promise<QueryVerdict>;
}

export async function tryQuery(jq: Jq, real: RealRun | undefined, subject: Subject): Promise<QueryVerdict> {
  const { program, path, shipped, verdictOn } = subject;
  const builtUp = await onDocs(jq, subject);
  const outline = outlineOf(program);
  if (real && !real.givesNodes) {
    const [results, documented] = [real.silentExamples, builtUp.example?.result];
    const isFiltered =
      (await filtersBySelect(jq, real.program, results, documented)) ||
      (await filtersByValue(jq, real.program, outline, results, documented));
    if (isFiltered) real.settleAsFiltered();
    else await lookForWrongKey(jq, real, subject);
  }
  const verdict = verdictOf(program, outline, builtUp, real);
  if (!shipped || shipped.isBehind(program) || path === null) return verdict;
  const held = await holdAgainstShipped(jq, program, shipped, verdict);
  if (!held.fault) return { ...verdict, shipped: held };
  // The module of a version that the shipped query was not written for may return something else than the sample.
  const isSampleApt = shipped.fits || (await verdictOn(shipped.program())).records.length > 0;
  return isSampleApt ? { ...withFaults(verdict, [held.fault]), shipped: held } : verdict;
}

async function lookForWrongKey(jq: Jq, real: RealRun, { path, collections, catalog, shipped }: Subject): Promise<void> {
  const silence = real.faults.find(({ doubt }) => doubt?.code === 'may-be-filtered');
  if (!silence || path === null) return;
  const { docs, results } = catalog;
  const { returns, disproved = [] } = results.mendedDocs(docs.of(path, collections), path, collections);
  const fields = allFields(withInferred(fieldsOf(returns ?? {}), results.of(path, collections)));
  const proven = await provenByWrongKey(jq, real.program, outlineOf(real.program), silence, {
    described: keysIn(shipped?.sample ?? null, new Set(fields.map(([name]) => name))),
    disproved,
    seen: real.keysInSilence,
    code: results.writtenBy(path, collections).code,
  });
  if (proven) real.settleSilence(proven);
}

async function onDocs(jq: Jq, subject: Subject): Promise<Showing> {
  const { program, path, collections, shipped, findsAll, lacksInvocation } = subject;
  const { docs, results } = subject.catalog;
  const known = {
    docs: path === null ? undefined : docs.of(path, collections),
    shippedSample: shipped?.fits && shipped.isBehind(program) ? shipped.sample : undefined,
    lacksInvocation,
  };
  const byDocs = await tryOnDocs(jq, program, known);
  if (path === null || known.shippedSample) return byDocs;
  // Parsing Python is the slowest step, so it is left out where it can't change whether the query is broken.
  const blocking = blockingFaultOf(byDocs);
  const isSettled = blocking
    ? !findsAll && (blocking.isInText === true || lacksNameKey(blocking))
    : byDocs.givesNodes && !results.mayContradictDocs(path);
  const inferred = isSettled ? undefined : results.of(path, collections);
  // Docs that give the wrong key raise only a suspicion against a query that follows them, which a scan leaves to `check`.
  const mayMend = findsAll || !(isSettled || byDocs.givesNodes);
  const mended = known.docs && mayMend ? results.mendedDocs(known.docs, path, collections) : known.docs;
  return inferred || mended !== known.docs ? tryOnDocs(jq, program, { ...known, docs: mended, inferred }) : byDocs;
}

/** A record lacks a `name` key whatever the module returns. */
const lacksNameKey = (fault: Fault): boolean => fault.kind === 'query-name-missing' && !fault.isNull;
