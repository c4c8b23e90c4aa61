// A controller's count of nodes, for its report and for the terminal.
import { groupBy } from '../base/maps.js';
import type { JobRow, NodeCount, NodeFigures } from '../coverage/count/types.js';
import { lossInBrief } from './sentences/counts.js';
import type { TableSection } from './tabled-report.js';
import { columns, count, figure, firstFew, plain } from './terminal.js';

const MOST_ROWS = 200;
const MOST_ON_TERMINAL = 10;
const MOST_JOBS_NAMED = 20;
const FIGURES = ['Today', 'After cover'];
export const NODES_BY_TEMPLATE = 'Nodes by template';

const figuresOf = ({ now, afterCover }: NodeFigures): number[] => [now, afterCover];
const hasNodes = ({ now, afterCover }: NodeFigures): boolean => now + afterCover > 0;

/** The first is the headline, and holds no text of the user's. */
export function countLinesOf(nodes: NodeCount, isOff: boolean): string[] {
  const { now, afterCover, period, jobs, isLowerBound, stored } = nodes;
  const [atLeast, unread] = [isLowerBound ? 'At least ' : '', jobs.filter((job) => job.unread.length > 0)];
  const today = isOff ? 'if counting were switched on' : 'today';
  const checks = groupBy(jobs, ({ check }) => check);
  const tally = (check: JobRow['check']): string => figure(checks.get(check)?.length ?? 0);
  return [
    `${atLeast}${count(now, 'node')} ${today}, and ${atLeast.toLowerCase()}${figure(afterCover)} after cover.`,
    `These are the distinct node names in ${count(jobs.length, 'job')} that ended from ${period.since} to ${period.until}.`,
    ...(isLowerBound
      ? [`The figures are a lower bound, since ${count(unread.length, 'job')} could not be replayed in full.`]
      : []),
    ...(jobs.length > 0
      ? [
          `Jobs checked against the stored rows: ${tally('agrees')} agree, ${tally('differs')} differ, and ${tally('unchecked')} could not be checked.`,
        ]
      : []),
    ...(stored === undefined ? [] : [`The files of metrics-utility hold ${count(stored, 'node')} for these jobs.`]),
  ];
}

/** @param most How many rows a table may have. */
export function countSectionsOf(nodes: NodeCount, most = MOST_ROWS): TableSection[] {
  const table = <T>(title: string, note: string, header: string[], all: readonly T[], rowOf: (row: T) => Row) => ({
    title,
    note: all.length > most ? `${note} The other ${figure(all.length - most)} are in summary.json.` : note,
    header,
    rows: all.slice(0, most).map(rowOf),
  });
  const jobs = (title: string, note: string, causesOf: CausesOf): TableSection => ({
    title,
    note,
    items: jobLinesOf(nodes.jobs, causesOf).map((text) => ({ text })),
  });
  return [
    jobs('Jobs that differ from what the controller stored', '', differences),
    jobs('Jobs that could not be replayed in full', 'They may have more nodes than are counted.', lacks),
    table('Nodes by device type', '', ['Device type', ...FIGURES], nodes.byType, (row) => [
      row.type,
      ...figuresOf(row),
    ]),
    table(
      'Nodes by organization',
      'A node counts in each organization whose jobs touched it.',
      ['Organization', ...FIGURES],
      nodes.byOrganization.filter(hasNodes),
      (row) => [row.organization ?? 'none', ...figuresOf(row)],
    ),
    table(
      NODES_BY_TEMPLATE,
      'A node counts for each template whose jobs touched it.',
      ['Template', 'Organization', 'Jobs', ...FIGURES],
      nodes.byTemplate.filter(hasNodes),
      (row) => [row.template, row.organization ?? 'none', row.jobs, ...figuresOf(row)],
    ),
    table(
      'Nodes by module',
      'The last column counts the nodes that cover would add, which no job counts today.',
      ['Module', ...FIGURES, 'Added by cover'],
      nodes.byModule,
      (row) => [row.module, ...figuresOf(row), row.gain],
    ),
    {
      title: 'Nodes that deserve a second look',
      note: 'To keep cover from adding the nodes of the first row, set count: {listings: false} in the config.',
      header: ['Nodes that', ...FIGURES],
      rows: hasNodes(nodes) ? doubtfulRowsOf(nodes) : [],
    },
    table(
      'Nodes that look like inventory hosts',
      'The usage report may have each of these twice: as a direct host, and as an indirect node.',
      ['Node', 'Host', 'Alike by', 'Counted'],
      nodes.alsoHosts,
      ({ name, host, by, now }) => [name, host, by, now ? 'today' : 'after cover'],
    ),
    jobs('Jobs that store nothing', '', ({ storedNothing }) => storedNothing ?? []),
    table(
      'Modules that count nothing even after cover',
      '',
      ['Module', 'Because it', 'Jobs'],
      nodes.uncounted,
      ({ module, reason, jobs: times }) => [module, lossInBrief(reason), times],
    ),
    jobs('Jobs that could not be checked', '', ({ check, cause, unread }) =>
      check === 'unchecked' && unread.length === 0 ? (cause ?? []) : [],
    ),
    { title: 'Assumptions behind the count', items: nodes.notes.map((text) => ({ text })) },
  ];
}

/** Paragraphs of lines. */
export function countTextOf(nodes: NodeCount): string[][] {
  const few = (title: string, lines: readonly string[]): string[] => {
    const rest = lines.length - MOST_ON_TERMINAL;
    const more = rest > 0 ? [`  … and ${figure(rest)} more in the report.`] : [];
    return lines.length > 0 ? [title, ...lines.slice(0, MOST_ON_TERMINAL), ...more] : [];
  };
  const figures = (title: string, rows: readonly Row[]): string[] => {
    const [header = '', ...lines] = columns([[title, ...FIGURES], ...rows], '');
    return few(header, lines);
  };
  const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${plain(line)}`);
  const jobs = (title: string, causesOf: CausesOf): string[] => few(title, indented(jobLinesOf(nodes.jobs, causesOf)));
  return [
    figures(
      'Device type',
      nodes.byType.map((row) => [plain(row.type), ...figuresOf(row)]),
    ),
    figures(
      'Template',
      nodes.byTemplate.filter(hasNodes).map((row) => [plain(row.template), ...figuresOf(row)]),
    ),
    figures('Nodes that', hasNodes(nodes) ? doubtfulRowsOf(nodes) : []),
    jobs('Jobs that differ from what the controller stored', differences),
    jobs('Jobs that could not be replayed in full', lacks),
    jobs('Jobs that store nothing', ({ storedNothing, check }) => (check === 'differs' ? [] : (storedNothing ?? []))),
    few('Assumptions behind the count', indented(nodes.notes)),
  ];
}

type Row = (string | number)[];
type CausesOf = (job: JobRow) => string | readonly string[];

const differences: CausesOf = ({ check, cause }) => (check === 'differs' ? (cause ?? []) : []);
const lacks: CausesOf = ({ unread }) => unread;

function doubtfulRowsOf({ onlyListed, neverChanged, inOneJob, alsoHosts }: NodeCount): Row[] {
  const hosts = {
    now: alsoHosts.filter(({ now }) => now).length,
    afterCover: alsoHosts.filter((each) => each.afterCover).length,
  };
  return [
    ['were only listed, and never changed', ...figuresOf(onlyListed)],
    ['no task changed', ...figuresOf(neverChanged)],
    ['are in one job only', ...figuresOf(inOneJob)],
    ['look like inventory hosts', ...figuresOf(hosts)],
  ];
}

/** Each cause once for each template, with the jobs that have it. */
function jobLinesOf(jobs: readonly JobRow[], causesOf: CausesOf): string[] {
  const pairs = jobs.flatMap((job) => [causesOf(job)].flat().map((cause) => ({ ...job, cause })));
  const groups = [...groupBy(pairs, ({ template, cause }) => `${template}\0${cause}`).values()];
  return groups
    .sort((a, b) => b.length - a.length)
    .map((group) => {
      const ids = group.map(({ id }) => `${id}`);
      return `${group[0]?.template}, ${ids.length > 1 ? 'jobs' : 'job'} ${firstFew(ids, MOST_JOBS_NAMED)}: ${group[0]?.cause}`;
    });
}
