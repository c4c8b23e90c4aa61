import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Limits } from '../base/limits.js';
import { groupBy } from '../base/maps.js';
import { decode } from '../base/text.js';
import type { NoLogLookup } from '../content/secret-values.js';
import type { Task } from '../content/task.js';
import { WithheldText } from '../content/withhold-in-text.js';
import type { Workspace } from '../source/workspace.js';
import type { Finding } from './types.js';

export interface FixedFile {
  readonly file: string;
  readonly path: string;
  readonly before: Buffer;
  readonly after: Buffer;
  readonly findings: readonly Finding[];
}

/** The files as the findings' fixes would leave them. Bytes are edited, so encodings and line ends stay as they are. */
export function planFixes(workspace: Workspace, findings: readonly Finding[]): FixedFile[] {
  const bytes = (text: string): string => Buffer.from(text).toString('latin1');
  const fixable = findings.filter(({ fix }) => fix);
  return [...groupBy(fixable, ({ file }) => file)].flatMap(([file, offered]) => {
    const path = resolve(workspace.source.root, file);
    if (!workspace.contains(workspace.files.realPath(path)) || !workspace.files.isFile(path)) return [];
    const before = readFileSync(path);
    const lines = before.toString('latin1').split(/(?<=\n|\r(?!\n))/);
    const applied: Finding[] = [];
    for (const twins of groupBy(offered, ({ fix }) => `${fix?.line}\0${fix?.find}`).values()) {
      const { line = 0, find = '', replace = '' } = twins[0]?.fix ?? {};
      const parts = lines[line - 1]?.split(bytes(find)) ?? [];
      // Tasks that share a key through a merge may want different names for it.
      if (parts.length !== 2 || twins.some(({ fix }) => fix?.replace !== replace)) continue;
      lines[line - 1] = parts.join(bytes(replace));
      applied.push(...twins);
    }
    return applied.length > 0
      ? { file, path, before, after: Buffer.from(lines.join(''), 'latin1'), findings: applied }
      : [];
  });
}

/** A file's text before and after its fixes. */
export interface ShownFix {
  readonly file: string;
  readonly before: string;
  readonly after: string;
}

/** A line that holds a secret is shown without it. Every other keeps its bytes, so that the difference can be applied. */
export function shownFix(
  { file, before, after, findings }: FixedFile,
  secretTasks: readonly Task[],
  lookup: NoLogLookup,
  limits: Limits,
): ShownFix {
  const { text = '' } = decode(before);
  const [written, shown] = [text.split('\n'), new WithheldText(text, secretTasks, lookup, limits).lines];
  const offered = findings.flatMap(({ fix }) => fix ?? []);
  const fixes = groupBy(offered, ({ line }) => line);
  const linesOf = (bytes: Buffer, isFixed: boolean): string[] =>
    bytes
      .toString()
      .split(/(?<=\n|\r(?!\n))/)
      .map((line, index) => {
        const safe = shown[index] ?? '';
        if (safe === (written[index] ?? '')) return line;
        const own = isFixed ? (fixes.get(index + 1) ?? []) : [];
        return `${own.reduce((rest, { find, replace }) => rest.replace(find, () => replace), safe)}\n`;
      });
  return { file, before: linesOf(before, false).join(''), after: linesOf(after, true).join('') };
}
