// The sources of a batch, or the templates of a controller.
import { gapOf } from '../../../coverage/summary.js';
import type { Status } from '../../../coverage/types.js';
import type { Advice, SourceRow, Sources } from '../data.js';
import { breakable, capitalised, h, number, STATUSES, type Child } from './dom.js';
import { advice, counted, named, panelLink, statusLinks } from './links.js';
import { data } from './model.js';
import { hasStatusFilter, summaryColumns } from './summary-columns.js';
import { choicesOf, exactly, table, type Column } from './table.js';

const adviceAt = (index: number): HTMLElement => advice(data.sources?.advice[index] as Advice);
const hasTasks = ({ tasks }: SourceRow, status: Status): boolean =>
  tasks !== undefined && (status !== 'exempt' || data.sources?.hasExempt === true);

export function sourceList({ noun, header, rows, leftOut }: Sources): HTMLElement[] {
  const own = header.map((title, index): Column<SourceRow> => {
    const value = ({ cells }: SourceRow): string | number => cells[index] ?? '';
    const isFigure = rows.some((row) => typeof value(row) === 'number');
    return { title, value, isFigure, cell: isFigure ? value : (row) => breakable(String(value(row))) };
  });
  const bypassing: Column<SourceRow> = {
    title: 'Bypassing',
    isFigure: true,
    value: ({ summary }) => summary?.bypassing ?? -1,
    cell: ({ summary, tasks, key }) =>
      summary &&
      (tasks ? counted(summary.bypassing, { view: 'tasks', source: key, with: 'bypass' }) : number(summary.bypassing)),
  };
  const verdict = noun === 'template' ? 'Verdict' : 'Scan';
  const columns: Column<SourceRow>[] = [
    {
      title: capitalised(noun),
      value: ({ name }) => name,
      cell: ({ name, key, tasks }) =>
        tasks ? named(name, { view: 'tasks', source: key }) : panelLink(name, { about: key }),
    },
    { title: 'Next', value: nextOf, cell: (row) => nextOf(row) && panelLink(nextOf(row), { about: row.key }) },
    { title: verdict, value: (row) => row.verdict },
    ...own,
    ...summaryColumns<SourceRow>((row, status) => (hasTasks(row, status) ? { source: row.key } : undefined)),
    ...(rows.some(({ summary }) => summary?.bypassing) ? [bypassing] : []),
  ];
  const filters = [
    {
      ...exactly('verdict', verdict, (row: SourceRow) => row.verdict),
      choices: choicesOf(rows.map((row) => row.verdict)),
    },
    hasStatusFilter,
    ...own
      .filter(({ title }) => title === 'Project')
      .map(({ title, value }) => ({
        ...exactly('project', title, value),
        choices: choicesOf(rows.map((row) => String(value(row)))),
      })),
    {
      key: 'wants',
      title: 'Lacks a query for',
      test: (module: string) => (row: SourceRow) => row.wants.some((index) => data.texts[index] === module),
    },
  ];
  const note =
    'The statuses count tasks. A bypassing task works through a command line or an API, where no query can see it. ';
  return [h('p', { class: 'soft' }, note, leftOut), ...table({ noun, rows, columns, filters })];
}

function nextOf(row: SourceRow): string {
  if (row.fixes.length > 0) return 'Fix';
  return row.notes.length > 0 || gapOf(row) > 0 ? 'Why' : '';
}

export function fixesOf({ fixes }: SourceRow): Child[] {
  return fixes.length > 0 ? [h('h3', {}, 'The fix'), ...fixes.map(adviceAt)] : [];
}

/** All that is known of one, beside its tasks. */
export function sourceCard(row: SourceRow): Child[] {
  const { name, key, cells, summary, verdict, notes, fixes } = row;
  const own = data.sources?.header.map((title, index) => cells[index] !== '' && `${title}: ${cells[index]}`) ?? [];
  const statuses = STATUSES.filter((status) => hasTasks(row, status));
  return [
    h('h2', {}, name),
    h('p', { class: 'soft' }, [capitalised(verdict), ...own].filter(Boolean).join(' · ')),
    summary && h('p', {}, statusLinks(summary, { source: key }, statuses)),
    summary && !row.tasks && h('p', {}, `Its tasks are not in this page. They are in results/${key}/coverage.json.`),
    ...fixesOf(row),
    fixes.length === 0 && gapOf(row) > 0 && h('p', {}, 'Open a task that is not covered to see what to do.'),
    notes.length > 0 && h('h3', {}, summary ? 'Assumptions behind the figures' : 'Why it was not read'),
    ...notes.map(adviceAt),
  ];
}
