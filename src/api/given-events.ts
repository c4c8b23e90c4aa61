import type { EventBatch } from '../awx/events/read.js';
import { problem, type Diagnostic } from '../base/diagnostics.js';
import { redact } from '../base/redact.js';
import { withoutSecrets } from '../content/secret-text.js';
import type { ProjectSettings } from '../project/settings.js';
import { readRealResults, type RealResults } from '../queries/real-results.js';
import { callbackFailureInWords } from '../report/sentences/jobs.js';

/** The results of a job whose callback failed are as real as any, but no query counts until the cause is mended. */
export function readJobResults(
  inputs: readonly (string | AsyncIterable<EventBatch>)[],
  depth: number,
  diagnostics: Diagnostic[],
): Promise<RealResults> {
  return readRealResults(inputs, depth, diagnostics, (file, cause) => {
    const message = withoutSecrets(redact(callbackFailureInWords(cause)));
    diagnostics.push({ ...problem('warning', 'listing-fails', null, message), file });
  });
}

/** Events were given as evidence, so the user hears of any that could not be read. */
export async function readGivenEvents(
  inputs: readonly string[],
  { limits, warn }: ProjectSettings,
): Promise<RealResults> {
  const diagnostics: Diagnostic[] = [];
  const results = await readJobResults(inputs, limits.depth, diagnostics);
  for (const { file, line, message } of diagnostics) warn(`${file}${line === null ? '' : `:${line}`}: ${message}`);
  return results;
}
