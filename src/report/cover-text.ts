import { posix } from 'node:path';
import { createTwoFilesPatch } from 'diff';
import type { FileChange } from '../base/file-changes.js';
import { groupBy } from '../base/maps.js';
import type { CoverReport } from '../coverage/cover/cover-report.js';
import { headlineOf } from './coverage-view.js';
import { columns, count, paletteOf, plain, withoutControls, type TextOptions } from './terminal.js';

/** What the formats of `cover` are made from. */
export interface CoverResult {
  readonly report: CoverReport;
  readonly changes: readonly FileChange[];
  readonly isDryRun: boolean;
  /** From the working directory to the source, which the report's paths start at. */
  readonly prefix: string;
}

const SHOWN = 10;
const ORIGINS = { shipped: 'shipped', draft: 'drafted', events: 'drafted from events', user: 'yours' };

export function renderCoverText({ report, changes, isDryRun, prefix }: CoverResult, options: TextOptions): string {
  const { bold, dim, yellow, cyan } = paletteOf(options);
  const { before, after, queries, left, removed, files, notes, collection } = report;
  const cut = <T>(items: readonly T[], render: (shown: readonly T[]) => string[]): string[] =>
    options.verbose || items.length <= SHOWN
      ? render(items)
      : [...render(items.slice(0, SHOWN)), dim(`  … and ${items.length - SHOWN} more; --verbose lists all.`)];
  const list = (title: string, lines: readonly string[]): string[] => (lines.length > 0 ? [bold(title), ...lines] : []);
  const [verb, isChanged] = [isDryRun ? 'would give' : 'gives', files.length > 0];
  const replacing = queries.filter(({ replaces }) => replaces);
  const sections = [
    isDryRun ? changes.map((change, index) => patchOf(files[index]?.path ?? '', change)) : [],
    [
      bold(headlineOf(after)),
      isChanged
        ? `That is what cover ${verb}; before, it was ${before.percent === null ? 'none' : `${before.percent}%`}.`
        : 'There is nothing to change.',
      ...(after.unknown > 0
        ? [`${count(after.unknown, 'task is', 'tasks are')} unknown; playgraph scan says why.`]
        : []),
    ],
    isChanged || options.verbose
      ? list(
          `${count(queries.length, 'query', 'queries')} in ${plain(posix.join(prefix, collection.path))}, by tasks`,
          cut(queries, (shown) =>
            columns(
              shown.map(({ tasks, module, evidence, origin }) => [
                tasks,
                plain(module),
                ORIGINS[origin],
                origin === 'user' ? '' : evidence,
              ]),
            ),
          ),
        )
      : [],
    isChanged
      ? list(
          'In place of a broken query',
          cut(replacing, (shown) => shown.map(({ module, replaces = '' }) => `  ${plain(module)}: ${plain(replaces)}`)),
        )
      : [],
    list(
      'Taken out, as no longer needed',
      cut(removed, (shown) => shown.map((key) => `  ${plain(key)}`)),
    ),
    list(
      'Left without a query, by tasks',
      cut([...groupBy(left, ({ reason }) => reason)], (shown) =>
        shown.flatMap(([reason, rows]) => [
          `  ${rows.map(({ module, tasks }) => `${plain(module)} (${tasks})`).join(', ')}`,
          cyan(`    ${plain(reason)}`),
        ]),
      ),
    ),
    list(
      isDryRun ? 'Would change' : 'To commit',
      columns(files.map(({ path, change }) => [change, plain(posix.join(prefix, path))])),
    ),
    notes.map((note) => yellow(note)),
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

/** Without context, since the other lines of an `ansible.cfg` may hold a token. */
function patchOf(file: string, { before, after }: FileChange): string {
  const [from, to] = [before ? `a/${file}` : '/dev/null', after ? `b/${file}` : '/dev/null'];
  const patch = createTwoFilesPatch(from, to, String(before ?? ''), String(after ?? ''), undefined, undefined, {
    context: 0,
  });
  return withoutControls(patch.slice(patch.indexOf('--- ')).replaceAll('\r\n', '\n').trimEnd());
}
