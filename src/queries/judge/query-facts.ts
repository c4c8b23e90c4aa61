import { digestOfQueries } from '../../awx/query-file.js';
import { faultInWords } from '../../report/sentences/faults.js';
import { deviceTypesOf, nameTemplateOf } from './identity.js';
import { faultThatLoses, type QueryVerdict } from './verdict.js';

/** What a report of a scan takes from the verdict on a query. It is plain data, so the built-in index can hold it. */
export interface QueryFacts {
  readonly deviceTypes: readonly string[];
  readonly naming?: { readonly name: string; readonly queryDigest: string };
  readonly readsInvocation: boolean;
  /** A fault by which a job loses more than the nodes of this module. */
  readonly loss?: { readonly of: 'job' | 'some-jobs' | 'report'; readonly cause: string };
}

export function factsOf(verdict: QueryVerdict): QueryFacts {
  const name = nameTemplateOf(verdict);
  return {
    deviceTypes: deviceTypesOf(verdict),
    ...(name !== undefined && { naming: { name, queryDigest: digestOfQueries(verdict.program) } }),
    readsInvocation: verdict.outline.fields.includes('invocation'),
    loss: lossOf(verdict),
  };
}

function lossOf(verdict: QueryVerdict): QueryFacts['loss'] {
  const ofJob = faultThatLoses(verdict, 'job-lost');
  if (ofJob) return { of: ofJob.confidence === 'always' ? 'job' : 'some-jobs', cause: faultInWords(ofJob) };
  const ofReport = verdict.givesNodes ? faultThatLoses(verdict, 'report-lost') : undefined;
  return ofReport && { of: 'report', cause: faultInWords(ofReport) };
}
