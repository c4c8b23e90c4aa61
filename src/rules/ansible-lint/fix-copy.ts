import { createHash } from 'node:crypto';
import { lstatSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { isWithin, posixRelative } from '../../base/paths.js';
import type { Finding } from '../types.js';
import type { LintRun } from './run.js';

/** What came of linting the copy. */
export interface Linting {
  readonly ran: boolean;
  /** What is still wrong after the fixes. */
  readonly findings: readonly Finding[];
  readonly fixed: ReadonlySet<string>;
  /** The files that still fail. */
  readonly failing: readonly string[];
  /** What was not done, and why. */
  readonly shortfall?: string;
}

const STOPS_LINT = /^(syntax-check|load-failure|parser-error|internal-error)/;
const MOST_ROUNDS = 20;
const HIDDEN = '.__EXCLUDED__';

export function notLinted(shortfall: string): Linting {
  return { ran: false, findings: [], fixed: new Set(), failing: [], shortfall };
}

/**
 * One file that does not load can keep ansible-lint from applying any other rule, or crash its fixes, and `--exclude`
 * then only hides the finding. So such files are moved aside until none is left, and put back at the end.
 */
export async function lintAndFix(
  root: string,
  run: (fixes: boolean) => Promise<LintRun>,
  fixes: boolean,
): Promise<Linting> {
  const isFile = (file: string): boolean =>
    isWithin(root, join(root, file)) && lstatSync(join(root, file), { throwIfNoEntry: false })?.isDirectory() === false;
  const hidden: string[] = [];
  const fatal: Finding[] = [];
  const before = digestsUnder(root);
  let shortfall: string | undefined;
  let findings: readonly Finding[];
  try {
    for (let round = 1; ; round++) {
      const result = await run(false);
      if ('failure' in result) return notLinted(`ansible-lint failed: ${result.failure}.`);
      findings = result.findings;
      const stoppers = findings.filter(({ rule, severity }) => severity === 'error' && STOPS_LINT.test(rule));
      const files = unique(stoppers.map(({ file }) => file)).filter(isFile);
      if (stoppers.length === 0) break;
      if (files.length === 0 || round === MOST_ROUNDS) {
        shortfall = `ansible-lint still stops at ${stoppers[0]?.file}, so its other rules and fixes may not have run.`;
        break;
      }
      fatal.push(...stoppers.filter(({ file }) => files.includes(file)));
      for (const file of files) {
        renameSync(join(root, file), join(root, file + HIDDEN));
        hidden.push(file);
      }
    }
    if (fixes && shortfall === undefined) {
      const fixing = await run(true);
      if ('failure' in fixing) shortfall = `ansible-lint could not apply all its fixes: ${fixing.failure}.`;
      // The run that fixes reports the files as they were.
      const after = await run(false);
      if ('failure' in after) shortfall = `ansible-lint failed on the fixed files: ${after.failure}.`;
      else findings = after.findings;
    }
  } finally {
    for (const file of hidden) renameSync(join(root, file + HIDDEN), join(root, file));
  }
  const all = [...fatal, ...findings].sort((a, b) => compareText(a.file, b.file) || (a.line ?? 0) - (b.line ?? 0));
  const changed = [...digestsUnder(root)].filter(([file, digest]) => before.has(file) && before.get(file) !== digest);
  return {
    ran: true,
    findings: all,
    fixed: new Set(changed.map(([file]) => file)),
    failing: unique(all.filter(({ severity }) => severity === 'error').map(({ file }) => file)).filter(isFile),
    shortfall,
  };
}

function digestsUnder(root: string, folder = root, digests = new Map<string, string>()): Map<string, string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) digestsUnder(root, path, digests);
    else if (entry.isFile() && /\.ya?ml$/.test(entry.name))
      digests.set(posixRelative(root, path), createHash('sha256').update(readFileSync(path)).digest('hex'));
  }
  return digests;
}
