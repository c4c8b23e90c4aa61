import { digestOfQueries } from '../awx/query-file.js';
import { deviceTypesOf, nameTemplateOf } from '../queries/judge/identity.js';
import { faultThatLoses, type QueryVerdict } from '../queries/judge/verdict.js';
import type { QueryFacts } from '../queries/recorded.js';
import { faultInWords } from '../report/sentences/faults.js';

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
