// A change to files as a patch that `git apply` takes.
import { formatPatch, structuredPatch } from 'diff';
import type { FileChange } from '../base/file-changes.js';
import { redact } from '../base/redact.js';
import { withoutSecrets } from '../content/secret-text.js';
import { withoutControls } from './terminal.js';

const WITHHELD = '(a line that may hold a secret)';

/** git needs the lines around a change to place it. In an `ansible.cfg` those may hold a token, so it gets only one. */
export function patchOf(file: string, { path, before, after, isLink }: FileChange): { text: string; applies: boolean } {
  const isConfig = path.endsWith('.cfg') || /^\[defaults\]/m.test(String(after));
  const [from, to] = [before ? `a/${file}` : '/dev/null', after ? `b/${file}` : '/dev/null'];
  const patch = structuredPatch(from, to, String(before ?? ''), String(after ?? ''), undefined, undefined, {
    context: isConfig ? 1 : 3,
  });
  const isSecret = (line: string): boolean => isConfig && withoutSecrets(redact(line.slice(1))) !== line.slice(1);
  const hunks = patch.hunks.map((hunk) => ({
    ...hunk,
    lines: hunk.lines.map((line) => (isSecret(line) ? line.charAt(0) + WITHHELD : line)),
  }));
  const mode = isLink ? { newMode: '120000' } : {};
  const exact = formatPatch({ ...patch, hunks, isGit: true, isCreate: !before, isDelete: !after, ...mode });
  const text = exact.split('\r\n').map(withoutControls).join('\r\n');
  return { text: text.slice(0, -1), applies: text === exact && !text.includes(WITHHELD) && !text.includes('\uFFFD') };
}
