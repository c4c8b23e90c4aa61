import { posix } from 'node:path';
import type { FileChange } from '../base/file-changes.js';
import { groupBy } from '../base/maps.js';
import type { CoverReport } from '../coverage/cover/cover-report.js';
import type { Renaming } from '../coverage/cover/name-changes.js';
import { headlineOf } from './coverage-view.js';
import { patchOf } from './patch.js';
import { shareInWords } from './sentences/share.js';
import { columns, count, paletteOf, paragraphs, plain, type TextOptions } from './terminal.js';

/** What the formats of `cover` are made from. */
export interface CoverResult {
  readonly report: CoverReport;
  /** Each with its path from the top of the repository, where a patch applies. */
  readonly changes: readonly (FileChange & { readonly file: string })[];
  readonly isDryRun: boolean;
  /** From the working directory to the source, which the report's paths start at. */
  readonly prefix: string;
}

const SHOWN = 10;
const TWICE = 'In the month of the change, a resource that jobs touch both before and after it counts as two nodes.';
const NO_PATCH =
  'git cannot apply this patch, since one of its lines is not plain text or was hidden as a possible secret. Run cover without --dry-run to make the change.';
const LISTS =
  'These queries also count resources that no task changes, such as a default network. To leave these out, put count: {listings: false} in .playgraph.yml.';
const SHORT_LIVED =
  'Each time such a resource is created again, it counts as a new node. To leave these out, list the types that you want under count: {types: […]} in .playgraph.yml.';
const ORIGINS = {
  shipped: 'shipped',
  draft: 'drafted',
  events: 'drafted from events',
  repaired: 'repaired',
  user: 'yours',
};
const EVIDENCE = { ran: 'tested on a run of the module', read: 'based on code and docs only' };

export function renderCoverText({ report, changes, isDryRun, prefix }: CoverResult, options: TextOptions): string {
  const { bold, dim, yellow, cyan } = paletteOf(options);
  const { before, after, queries, left, removed, unused, renamed, kept, files, notes, collection } = report;
  const cut = <T>(items: readonly T[], render: (shown: readonly T[]) => string[]): string[] =>
    options.verbose || items.length <= SHOWN
      ? render(items)
      : [...render(items.slice(0, SHOWN)), dim(`  … and ${items.length - SHOWN} more; --verbose lists all.`)];
  const list = (title: string, lines: readonly string[]): string[] => (lines.length > 0 ? [bold(title), ...lines] : []);
  const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
  const shortList = (title: string, lines: readonly string[]): string[] => list(title, cut(lines, indented));
  const [when, isChanged] = [isDryRun ? 'if you run cover without --dry-run' : 'after this change', files.length > 0];
  const replacing = queries.flatMap(({ module, replaces }) => (replaces ? `${plain(module)}: ${plain(replaces)}` : []));
  const caveat = (title: string, rows: CoverReport['queries'], advice: string): string[] =>
    rows.length > 0 && (isChanged || options.verbose)
      ? [
          ...shortList(
            title,
            rows.map(({ module }) => plain(module)),
          ),
          cyan(`    ${advice}`),
        ]
      : [];
  const local = groupBy(
    queries.filter(({ uniqueWithin }) => uniqueWithin),
    ({ uniqueWithin = '' }) => uniqueWithin,
  );
  const patches = isDryRun ? changes.map((change) => patchOf(change.file, change)) : [];
  return paragraphs([
    patches.map(({ text }) => text),
    patches.every(({ applies }) => applies) ? [] : [yellow(NO_PATCH)],
    [
      bold(headlineOf(after)),
      isChanged ? `That is the coverage ${when}. ${coverageBefore(before)}` : 'There is nothing to change.',
      ...(after.unknown > 0
        ? [`The status of ${count(after.unknown, 'task')} is unknown; playgraph scan says why.`]
        : []),
    ],
    isChanged || options.verbose
      ? list(
          `${count(queries.length, 'query', 'queries')} in ${plain(posix.join(prefix, collection.path))}, with the number of tasks`,
          cut(queries, (shown) =>
            columns(
              shown.map(({ tasks, module, evidence, origin }) => [
                tasks,
                plain(module),
                ORIGINS[origin],
                origin === 'user' ? '' : EVIDENCE[evidence],
              ]),
            ),
          ),
        )
      : [],
    caveat(
      'Queries that count every resource that a module lists',
      queries.filter(({ lists }) => lists),
      LISTS,
    ),
    caveat(
      'Queries that count short-lived things',
      queries.filter(({ shortLived }) => shortLived),
      SHORT_LIVED,
    ),
    ...Array.from(local, ([called, rows]) =>
      caveat(
        `Queries whose ids are unique only within one ${called}`,
        rows,
        'If your jobs connect to more than one, resources with equal ids count as one node.',
      ),
    ),
    isChanged ? shortList('Queries that replace a broken one, and what was wrong with it', replacing) : [],
    list(
      'Queries whose node names change, each with an example (a made-up one, unless you gave real results)',
      [...groupBy(renamed, ({ because }) => because)].flatMap(([because, changes]) => [
        ...changes.map((change) => `  ${nameLine(change)}`),
        cyan(`    ${plain(because)}`),
      ]),
    ),
    renamed.length > 0 ? [yellow(effectOfRenaming(renamed))] : [],
    shortList(
      'Committed queries that are kept because a newer query would rename their nodes (examples are made up, unless you gave real results)',
      kept.map(nameLine),
    ),
    kept.length > 0 ? [`To switch to the newer names, run cover --rename. ${TWICE}`] : [],
    shortList('Queries that are removed', removed.map(plain)),
    shortList(
      'Queries whose modules are unused or exempt; AWX still runs them until you run cover --prune',
      unused.map(plain),
    ),
    list(
      'Modules left without a query, with the number of tasks',
      cut([...groupBy(left, ({ reason }) => reason)], (shown) =>
        shown.flatMap(([reason, rows]) => [
          `  ${rows.map(({ module, tasks }) => `${plain(module)} (${tasks})`).join(', ')}`,
          cyan(`    ${plain(reason)}`),
        ]),
      ),
    ),
    list(
      isDryRun ? 'Files that would change' : 'Files to commit',
      columns(files.map(({ path, change }) => [change, plain(posix.join(prefix, path))])),
    ),
    notes.map((note) => yellow(note)),
  ]);
}

function coverageBefore(before: CoverReport['before']): string {
  const share = shareInWords(before);
  return share ? `Before the change: ${share}.` : 'Before the change, no task needed a query.';
}

function nameLine({ module, old, new: next, dropped, nodes }: Renaming): string {
  const shown = (name: string | null): string =>
    name === null ? '(name unknown without real events)' : `"${plain(name)}"`;
  const [before, after] = [shown(old), dropped ? 'not counted' : shown(next)];
  return `${plain(module)}: ${before} → ${after}${nodes ? ` (${count(nodes, 'node')} in the given events)` : ''}`;
}

function effectOfRenaming(renamed: readonly Renaming[]): string {
  const nodes = renamed.reduce((sum, change) => sum + (change.dropped ? 0 : (change.nodes ?? 0)), 0);
  const figure = nodes > 0 ? ` For the given events that is up to ${count(nodes, 'node')} too many.` : '';
  return `If the controller has counted with the old queries: ${TWICE.replace('In', 'in')}${figure} To avoid that, merge this change at the start of a month.`;
}
