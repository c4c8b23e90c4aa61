import type { Diagnostic } from '../base/diagnostics.js';
import type { ProjectSettings } from '../project/settings.js';
import { readRealResults, type RealResults } from '../queries/real-results.js';

/** Events were given as evidence, so the user hears of any that could not be read. */
export async function readGivenEvents(
  inputs: readonly string[],
  { limits, warn }: ProjectSettings,
): Promise<RealResults> {
  const diagnostics: Diagnostic[] = [];
  const results = await readRealResults(inputs, limits.depth, diagnostics);
  for (const { file, line, message } of diagnostics) warn(`${file}${line === null ? '' : `:${line}`}: ${message}`);
  return results;
}
