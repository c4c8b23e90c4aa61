import { RECENT_DAYS } from '../awx/controller/recent-jobs.js';
import { groupBy } from '../base/maps.js';
import { shellWord } from '../base/shell-word.js';
import { jobsOf } from '../coverage/controller/summary.js';
import type { ControllerSummary, ProjectRow, TemplateRow } from '../coverage/controller/types.js';
import { gapOf, STATUSES } from '../coverage/summary.js';
import { acceptedSectionOf } from './accepted.js';
import { coveredTasksOf } from './coverage-view.js';
import { countLinesOf, countSectionsOf, countTextOf } from './node-count.js';
import type { TabledReport, TableSection } from './tabled-report.js';
import { columns, count, figure, firstFew, paragraphs, plain } from './terminal.js';

export const VERDICTS: Readonly<Record<TemplateRow['verdict'], string>> = {
  covered: 'covered',
  partly: 'partly covered',
  uncovered: 'uncovered',
  unknown: 'unknown',
  exempt: 'exempt',
};
const MOST_MODULES = 30;
const MOST_NAMES = 5;
const MOST_ON_TERMINAL = 10;

export function controllerReportOf(summary: ControllerSummary): TabledReport {
  const { templates, controller, nodes } = summary;
  const hasJobs = jobsOf(templates) !== null;
  const byJobs = hasJobs
    ? `Sorted by the number of jobs that ended in the last ${RECENT_DAYS} days.`
    : 'No jobs are known, so the largest gap comes first.';
  const order = nodes
    ? `Sorted by nodes, and then by the number of jobs that ended in the last ${RECENT_DAYS} days.`
    : byJobs;
  const withNodes = <T>(cell: T): T[] => (nodes ? [cell] : []);
  const withJobs = <T>(cell: T, ...others: T[]): T[] => (hasJobs ? [cell, ...others] : others);

  const gaps = templates.filter(({ verdict }) => verdict !== 'exempt');
  const rowOf = (row: TemplateRow): (string | number)[] => [
    row.name,
    projectOf(row),
    row.playbook,
    ...withJobs<string | number>(row.jobs ?? 'unknown'),
  ];
  const header = ['Template', 'Project', 'Playbook', ...withJobs('Jobs')];
  const coverable = new Set(summary.projects.flatMap(({ modules }) => modules));
  const rest = summary.modules.length - MOST_MODULES;
  const sections: TableSection[] = [
    ...(nodes ? countSectionsOf(nodes) : []),
    {
      title: 'Execution environments whose collections are not known',
      note: 'The templates that run in these environments stay unknown until you give their images.',
      items: summary.missingImages.map(imageAdviceOf),
    },
    {
      title: 'The queries that would cover the most tasks',
      note: `${hasJobs ? order : 'Sorted by the number of templates that use the module.'} A task counts once for each template that runs it.${rest > 0 ? ` The other ${count(rest, 'module is', 'modules are')} in summary.json.` : ''}`,
      header: [
        'Module',
        ...withNodes('Nodes that it adds'),
        ...withJobs('Jobs', 'Templates', 'Tasks', 'cover writes it'),
      ],
      rows: summary.modules
        .slice(0, MOST_MODULES)
        .map(({ fqcn, jobs, templates: users, tasks, nodes: added = 0 }) => [
          fqcn,
          ...withNodes(added),
          ...withJobs<string | number>(jobs ?? 'unknown', users, tasks, coverable.has(fqcn) ? 'yes' : 'no'),
        ]),
    },
    {
      title: 'Closing the gap',
      note: 'Run these where you ran playgraph. Then commit, push, and sync the project.',
      items: summary.projects.map(coverAdviceFor),
    },
    {
      title: 'Job templates',
      note: `${order} Each figure is a number of tasks.`,
      header: [...header, 'Verdict', ...STATUSES, 'bypassing'],
      rows: gaps.map((row) => [
        ...rowOf(row),
        row.summary ? VERDICTS[row.verdict] : 'not read',
        ...STATUSES.map((status) => row.summary?.[status] ?? ''),
        row.summary?.bypassing ?? '',
      ]),
    },
    acceptedSectionOf(summary.sources, 'Template'),
    { title: 'Templates that could not be read', items: failureLinesOf(summary).map((text) => ({ text })) },
    {
      title: 'Notes on these results',
      items: [...controller.notes, ...notesOf(templates)].map((text) => ({ text })),
    },
    {
      title: 'Templates that need no query',
      note: 'A bypassing task works on resources through a command line or an API, where no query can see it.',
      header: [...header, 'Tasks', 'bypassing'],
      rows: templates
        .filter(({ verdict }) => verdict === 'exempt')
        .map((row) => [...rowOf(row), row.summary?.tasks ?? 0, row.summary?.bypassing ?? 0]),
    },
  ];
  return { ...controllerLinesOf(summary), sections };
}

export function controllerLinesOf(summary: ControllerSummary): Pick<TabledReport, 'headline' | 'lines'> {
  const [headline = '', ...lines] = [...nodeLinesOf(summary), ...linesOf(summary)];
  return { headline, lines };
}

export function renderControllerText(summary: ControllerSummary, report: string): string {
  const lacking = summary.templates.filter((row) => gapOf(row) > 0);
  const rows = lacking
    .slice(0, MOST_ON_TERMINAL)
    .map((row) => [
      ...(row.jobs === null ? [] : [row.jobs]),
      plain(row.name),
      VERDICTS[row.verdict],
      row.summary ? coveredTasksOf(row.summary) : '',
      row.summary?.accepted ? `${figure(row.summary.accepted)} accepted` : '',
    ]);
  const ranking = jobsOf(lacking) === null ? 'largest gap' : 'most jobs';
  const title = `Templates with tasks that AWX may miss, ${summary.nodes ? 'most nodes' : ranking} first`;
  const images = summary.missingImages.map(({ name }) => `  --image ${plain(shellWord(`${name}=PATH`))}`);
  const ofCount = summary.nodes ? paragraphs([nodeLinesOf(summary), ...countTextOf(summary.nodes)]) : undefined;
  return `${[
    ...(ofCount ? [ofCount] : []),
    ...linesOf(summary).map(plain),
    ...(rows.length > 0 ? ['', title, ...columns(rows)] : []),
    ...(images.length > 0
      ? [
          '',
          'The collections of these execution environments are not known. Add --pull, or give each a saved image or an index:',
          ...images.slice(0, MOST_ON_TERMINAL),
        ]
      : []),
    ...(summary.templates.some(({ unfetched }) => unfetched.length > 0)
      ? ['', "Some templates are unknown because their projects' requirements were not installed. Add --install."]
      : []),
    '',
    `${plain(report)} has every template, the missing queries, and the cover command for each project.`,
    ...(summary.nodes ? ['nodes.csv beside it lists every node.'] : []),
  ].join('\n')}\n`;
}

function nodeLinesOf({ nodes, controller }: ControllerSummary): string[] {
  return nodes ? countLinesOf(nodes, controller.counting.state === 'off') : [];
}

/** The first is the headline, and holds no text of the user's. */
function linesOf({ templates, controller: { location, counting }, shard }: ControllerSummary): string[] {
  const byVerdict = groupBy(templates, ({ verdict }) => verdict);
  const [covered, needing] = [byVerdict.get('covered') ?? [], templates.filter(({ verdict }) => verdict !== 'exempt')];
  const jobs = jobsOf(needing);
  const unknown = byVerdict.get('unknown') ?? [];
  const share =
    needing.length === 0
      ? 'No job template needs a query.'
      : shareLineOf(
          covered.length,
          unknown.length,
          needing.length,
          `${count(needing.length, 'job template')} that may need a query`,
        );
  const parts = Object.entries(VERDICTS).flatMap(([verdict, words]) => {
    const rows = byVerdict.get(verdict as TemplateRow['verdict']);
    return rows ? `${figure(rows.length)} ${words}` : [];
  });
  const failed = templates.filter(({ status }) => status === 'failed').length;
  const isOff = counting.state === 'off';
  return [
    ...(isOff ? ['Counting is switched off: this controller stores no indirect node.', counting.because] : []),
    share,
    `${shard ? `Shard ${shard}: ` : ''}${count(templates.length, 'template')} in ${location}${parts.length > 0 ? ': ' : ''}${parts.join(', ')}.${failed > 0 ? ` Of the unknown templates, ${figure(failed)} could not be read.` : ''}`,
    ...(jobs === null
      ? []
      : [
          shareLineOf(
            jobsOf(covered) ?? 0,
            jobsOf(unknown) ?? 0,
            jobs,
            `${count(jobs, 'job')} that may have needed a query in the last ${RECENT_DAYS} days`,
          ),
        ]),
    ...(counting.state === 'unknown' ? [`Whether counting is switched on is unknown. ${counting.because}`] : []),
  ];
}

/** What is unknown may be covered too, so with any of that the figure is a lower bound. */
function shareLineOf(covered: number, unknown: number, all: number, allInWords: string): string {
  if (unknown === 0) return `Covered: ${figure(covered)} of ${allInWords}.`;
  if (unknown === all) return `Coverage is unknown for the ${allInWords}.`;
  return `Covered: at least ${figure(covered)} of ${allInWords}. Unknown: ${figure(unknown)}.`;
}

export function projectOf({
  organization,
  project,
  branch,
}: Pick<TemplateRow, 'organization' | 'project' | 'branch'>): string {
  if (project === null) return 'none';
  return `${organization ? `${organization}/` : ''}${project}${branch ? ` at ${branch}` : ''}`;
}

function weight({ templates, jobs }: Pick<ProjectRow, 'templates' | 'jobs'>): string {
  return `${count(templates, 'template')}${jobs === null ? '' : `, ${count(jobs, 'job')}`}`;
}

export function imageAdviceOf(
  missing: ControllerSummary['missingImages'][number],
  index: number,
): { text: string; commands: string[] } {
  const file = `ee-${index + 1}.tar`;
  const image = missing.image === null || missing.image.startsWith('-') ? undefined : shellWord(missing.image);
  return {
    text: `${missing.name} (${weight(missing)}). ${image ? 'Add --pull. Or save' : 'Save'} its image as ${file}, and add --image ${shellWord(`${missing.name}=${file}`)}`,
    commands: image ? [`podman pull ${image} && podman save -o ${file} ${image}`] : [],
  };
}

export function coverAdviceFor(project: ProjectRow): { text: string; commands: string[] } {
  const { name, modules, clone, commands } = project;
  const gain =
    modules.length > 0
      ? `this writes queries for ${count(modules.length, 'module')} that the templates use`
      : 'cover has no query to write for these templates';
  return {
    text: `${projectOf({ ...project, project: name })} (${weight(project)}): ${gain}.`,
    commands: [...(clone === null ? [] : [clone]), ...commands],
  };
}

/** Each cause once. */
export function failureLinesOf({ templates }: ControllerSummary): string[] {
  return [...groupBy(templates, ({ cause }) => cause)].flatMap(([cause, rows]) =>
    cause === null ? [] : [`${namesOf(rows)}: ${cause}`],
  );
}

/** Each sentence once, with the templates that it is about. */
export function notesOf(templates: readonly TemplateRow[]): string[] {
  const pairs = templates.flatMap((row) => row.notes.map((note) => ({ note, name: row.name })));
  return Array.from(
    groupBy(pairs, ({ note }) => note),
    ([note, rows]) => `${namesOf(rows)}: ${note}`,
  );
}

function namesOf(rows: readonly { readonly name: string }[]): string {
  const names = rows.map(({ name }) => name);
  return firstFew(names, MOST_NAMES);
}
