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
  'git will refuse this patch, since a line of it was withheld or is no plain text. Run cover to make the change.';
const LISTS =
  'Resources that no task changes count too, such as a default network. To leave these out, put count: {listings: false} in .playgraph.yml.';
const SHORT_LIVED =
  'Each time such a resource is created again, it counts as a new node. To leave these out, list the types that you want under count: {types: […]} in .playgraph.yml.';
const ORIGINS = {
  shipped: 'shipped',
  draft: 'drafted',
  events: 'drafted from events',
  repaired: 'repaired',
  user: 'yours',
};
const EVIDENCE = { ran: 'ran on real results', read: 'read from code and docs' };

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
  const [verb, isChanged] = [isDryRun ? 'would give' : 'gives', files.length > 0];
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
      isChanged
        ? `That is what cover ${verb}; before, it was ${shareInWords(before) ?? 'none'}.`
        : 'There is nothing to change.',
      ...(after.unknown > 0
        ? [`${count(after.unknown, 'task is', 'tasks are')} unknown; playgraph scan says why.`]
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
        'If your jobs reach several, resources with equal ids count as one node.',
      ),
    ),
    isChanged ? shortList('Queries that replace a broken one, and what was wrong with it', replacing) : [],
    list(
      'Nodes that get another name, with an example of each',
      [...groupBy(renamed, ({ because }) => because)].flatMap(([because, changes]) => [
        ...changes.map((change) => `  ${nameLine(change)}`),
        cyan(`    ${plain(because)}`),
      ]),
    ),
    renamed.length > 0 ? [yellow(effectOfRenaming(renamed))] : [],
    shortList('Node names that stay as committed, though a newer query would change them', kept.map(nameLine)),
    kept.length > 0 ? [`cover --rename would take the newer names. ${TWICE}`] : [],
    shortList('Queries that are taken out', removed.map(plain)),
    shortList(
      'Queries whose modules are unused or exempt; AWX still runs them until you run cover --prune',
      unused.map(plain),
    ),
    list(
      'Left without a query, with the number of tasks',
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
  ]);
}

function nameLine({ module, old, new: next, dropped, nodes }: Renaming): string {
  const shown = (name: string | null): string =>
    name === null ? 'a name that only real events can show' : `"${plain(name)}"`;
  const [before, after] = [shown(old), dropped ? 'not counted' : shown(next)];
  return `${plain(module)}: ${before} → ${after}${nodes ? ` (${count(nodes, 'node')} in the given events)` : ''}`;
}

function effectOfRenaming(renamed: readonly Renaming[]): string {
  const nodes = renamed.reduce((sum, change) => sum + (change.dropped ? 0 : (change.nodes ?? 0)), 0);
  const figure = nodes > 0 ? ` For the given events that is up to ${count(nodes, 'node')} too many.` : '';
  return `If the controller has counted with the old queries: ${TWICE.replace('In', 'in')}${figure} Merging at the turn of a month avoids that.`;
}
