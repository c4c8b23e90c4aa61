// A query that is not proven broken still covers no module if the evidence speaks against it and none speaks for it.
import { isStored } from '../awx/drop-records.js';
import { usesKeyOfData } from '../catalog/modules/python-code.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import type { Fault } from '../queries/judge/fault.js';
import type { Judge, ModuleName } from '../queries/judge/judge.js';
import { isMadeUp, recordsOf } from '../queries/judge/trial.js';
import type { QueryVerdict } from '../queries/judge/verdict.js';
import { evidenceInWords, faultInWords, resultInWords } from '../report/sentences/faults.js';
import type { Verdict } from './types.js';

/** Takes `covered` back from a module whose query seems to give it no node. */
export function byEvidence(
  judge: Judge,
  { path }: ModuleName,
  collections: CollectionSet,
  found: Verdict,
  ofQuery: QueryVerdict,
): Verdict {
  if (found.status !== 'covered') return found;
  const codeOf = (): string => (path === null ? '' : judge.project.catalog.results.writtenBy(path, collections).code);
  const fault = faultAgainst(ofQuery, codeOf);
  if (!fault) return found;
  const [trial] = fault.trials;
  const evidence = trial && !isMadeUp(trial) ? resultInWords(trial) : "the module's docs";
  const cause = fault.kind === 'query-no-output' ? evidenceInWords(fault) : faultInWords(fault);
  const detail = `Judging by ${evidence}, the query gives no node. ${cause}`.trim();
  return { ...found, status: 'unknown', reason: 'query-unproven', detail };
}

/** Real results go before the shipped sample, which follows the module's code and so goes before the docs. */
function faultAgainst({ real, shipped, givesNodes, faults }: QueryVerdict, codeOf: () => string): Fault | undefined {
  if (real?.givesNodes) return undefined;
  if (shipped?.fault) return shipped.fault.trials.flatMap(recordsOf).some(isStored) ? undefined : shipped.fault;
  if (givesNodes || shipped?.sharedResult) return undefined;
  return faults.find((fault) => losesNodes(fault) && !isGapInDocs(fault, codeOf));
}

/** Where the docs are silent, the query's author is the only one who knows the result, and is believed. */
const losesNodes = ({ consequence, confidence }: Fault): boolean =>
  consequence !== null && consequence !== 'report-lost' && confidence !== 'undecided';

/** A module that passes on an API's object often documents a few of its fields, and its code uses others. */
function isGapInDocs({ unknownFields, doubt }: Fault, codeOf: () => string): boolean {
  if (unknownFields?.by !== 'docs' || !doubt || doubt.code === 'list-or-dict') return false;
  const code = codeOf();
  return unknownFields.fields.every(({ name }) => usesKeyOfData(name, code));
}
