import { PlaygraphError } from '../base/errors.js';
import { areRows, readStored } from '../base/read-stored-json.js';
import { withoutSecrets } from '../content/secret-text.js';
import { shownObject } from '../content/secret-values.js';
import type { CheckResult, TrackedFinding } from './check-report.js';

/** Reads the JSON of an earlier check, as it would be written now. */
export function readFindings(path: string): CheckResult {
  const remedy = 'Make one with playgraph check -o FILE.json.';
  const stored = readStored<CheckResult>(path, 'findings', remedy);
  if (!areRows(stored.findings, 'rule', 'severity', 'file', 'subject', 'message') || !areRows(stored.rules, 'id'))
    throw new PlaygraphError(
      `The baseline ${path} is malformed: its findings or rules are missing or incomplete. ${remedy}`,
    );
  const skipped = areRows(stored.skipped, 'rule') ? stored.skipped : [];
  return { ...stored, findings: stored.findings.map(withSecretsWithheld), skipped };
}

/** A stored finding may quote a secret, and mended findings are listed again. */
function withSecretsWithheld(finding: TrackedFinding): TrackedFinding {
  return {
    ...finding,
    message: withoutSecrets(finding.message),
    ...(finding.details && { details: shownObject(finding.details) }),
  };
}
