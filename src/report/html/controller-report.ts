// The page of a controller.
import { groupBy } from '../../base/maps.js';
import { jobsOf } from '../../coverage/controller/summary.js';
import type { ControllerSummary, ProjectRow, TemplateRow } from '../../coverage/controller/types.js';
import { gapOf } from '../../coverage/summary.js';
import type { Coverage, Status } from '../../coverage/types.js';
import { acceptedSectionOf } from '../accepted.js';
import {
  controllerLinesOf,
  coverAdviceFor,
  failureLinesOf,
  imageAdviceOf,
  notesOf,
  projectOf,
  VERDICTS,
} from '../controller.js';
import { nodeChartOf } from '../node-chart.js';
import { figure, plain } from '../terminal.js';
import { checkLinksOf, countPageSectionsOf } from './count-sections.js';
import type { Advice, Card, Link, List } from './data.js';
import { counted, NO_QUERY_LACKS, whyNoQueryOf } from './links.js';
import { packSources, wantingOf, type PackedSources, type ReadResult, type SourceTable } from './packed-sources.js';
import { renderPage } from './page.js';
import { pasteable, sectionOf } from './sections.js';

const MEANING =
  "AWX counts a machine, device or cloud resource only if the task's module has a query that names it. A template is covered if each of its tasks that needs a query has one that works.";
const THEN = 'Run it where you ran playgraph. Then commit, push, and sync the project.';

export function renderControllerHtml(summary: ControllerSummary, read: ReadResult): string {
  const { controller, nodes, templates } = summary;
  const { headline, lines } = controllerLinesOf(summary);
  const packed = packSources(summary, templateTableOf(summary), read);
  const { leftOut } = packed.sources;
  const card = (title: string, texts: readonly string[]) =>
    sectionOf({ title, items: texts.map((text) => ({ text })) });
  return renderPage({
    title: 'controller',
    subject: `Resource reporting for ${plain(controller.location)}`,
    headline,
    picture: nodes ? nodeChartOf(nodes) : '',
    data: {
      ...packed,
      figures: nodes ? checkLinksOf(nodes) : verdictLinksOf(templates),
      meaning: [...(nodes ? [] : [MEANING]), ...lines, ...(leftOut ? [leftOut] : [])].map((text) =>
        pasteable({ text }),
      ),
      hasNodes: nodes !== undefined,
      next: pasteable(nextStepOf(summary)),
      sections: [
        ...(nodes ? countPageSectionsOf(nodes, templates) : []),
        sectionOf({
          title: 'Execution environments whose collections are not known',
          note: 'The templates that run in these environments stay unknown until you give their images.',
          items: summary.missingImages.map(imageAdviceOf),
        }),
        queriesOf(summary, packed),
        projectsOf(summary),
        sectionOf(acceptedSectionOf(summary.sources, 'Template')),
        card('Templates that could not be read', failureLinesOf(summary)),
        card('Notes on these results', [...controller.notes, ...notesOf(templates)]),
      ],
    },
  });
}

const placeOf = ({ name, organization, branch }: ProjectRow): string =>
  projectOf({ project: name, organization, branch });

function templateTableOf({ sources, templates, projects, missingImages, nodes }: ControllerSummary): SourceTable {
  const byFolder = new Map(templates.map((row) => [row.folder, row]));
  const covers = new Map(projects.map((project) => [placeOf(project), project]));
  const images = new Map(missingImages.map((image, index) => [image.name, imageAdviceOf(image, index)]));
  const hasJobs = jobsOf(templates) !== null;
  return {
    noun: 'template',
    header: ['Project', 'Playbook', ...(hasJobs ? ['Jobs'] : []), ...(nodes ? ['Nodes', 'After cover'] : [])],
    sources,
    describe({ folder }, coverage) {
      const row = byFolder.get(folder) as TemplateRow;
      const image = row.verdict === 'unknown' && coverage ? images.get(row.image ?? 'default') : undefined;
      const project = covers.get(projectOf(row));
      const cover = project && coverage && gapOf(row) > 0 ? fixOf(project, coverage) : undefined;
      return {
        name: row.name,
        verdict: VERDICTS[row.verdict],
        cells: [
          projectOf(row),
          row.playbook,
          ...(hasJobs ? [row.jobs ?? 'unknown'] : []),
          ...(row.nodes ? [row.nodes.now, row.nodes.afterCover] : []),
        ],
        fixes: [...(image ? [image] : []), ...(cover ? [cover] : [])],
        notes: row.notes,
      };
    },
  };
}

function coverOf(project: ProjectRow): Advice {
  const advice = coverAdviceFor(project);
  return { ...advice, text: `${advice.text} ${THEN}` };
}

function whyNoCoverOf(project: ProjectRow): Advice {
  return whyNoQueryOf(placeOf(project), project.commands, project.clone === null ? [] : [project.clone]);
}

function fixOf(project: ProjectRow, { afterCover, summary }: Coverage): Advice | undefined {
  if (afterCover) return coverOf(project);
  return summary.uncovered > 0 ? whyNoCoverOf(project) : undefined;
}

function verdictLinksOf(templates: readonly TemplateRow[]): Link[] {
  const byVerdict = groupBy(templates, ({ verdict }) => verdict);
  const links = Object.entries(VERDICTS).flatMap(([verdict, words]) => {
    const { length = 0 } = byVerdict.get(verdict as TemplateRow['verdict']) ?? [];
    const status = verdict === 'partly' ? 'uncovered' : (verdict as Status);
    const link = counted(length, { view: 'templates', verdict: words });
    return length > 0 ? { ...link, text: `${figure(length)} ${words}`, status } : [];
  });
  return [counted(templates.length, { view: 'templates' }, 'template'), ...links];
}

function nextStepOf({ controller, missingImages: [image], projects, templates }: ControllerSummary): Advice {
  if (controller.counting.state === 'off')
    return { text: 'Switch counting on in the controller. Until then no query stores a node.' };
  if (image) {
    const advice = imageAdviceOf(image, 0);
    return { ...advice, text: `Give the collections of the execution environment ${advice.text}` };
  }
  if (templates.some(({ unfetched }) => unfetched.length > 0))
    return { text: "Some templates stay unknown until their projects' requirements are fetched. Add --install." };
  const project = projects.find(({ modules }) => modules.length > 0);
  if (project) return { ...coverOf(project), text: `Start with ${coverOf(project).text}` };
  const lacking = new Set(templates.filter(({ summary }) => summary?.uncovered).map(projectOf));
  const stuck = projects.find((each) => lacking.has(placeOf(each)));
  return stuck ? whyNoCoverOf(stuck) : NO_QUERY_LACKS;
}

function queriesOf({ modules, projects, templates, nodes }: ControllerSummary, packed: PackedSources): List {
  const [wanting, hasJobs] = [wantingOf(packed), jobsOf(templates) !== null];
  const coverable = new Set(projects.flatMap((project) => project.modules));
  return {
    id: 'queries',
    title: 'The queries that would cover the most tasks',
    note: 'A task counts once for each template that runs it.',
    header: [
      'Module',
      ...(nodes ? ['Nodes that it adds'] : []),
      ...(hasJobs ? ['Jobs'] : []),
      'Templates',
      'Tasks',
      'cover writes it',
    ],
    rows: modules.map(({ fqcn, jobs, tasks, nodes: added = 0 }) => [
      { text: fqcn, to: { view: 'tasks', module: fqcn } },
      ...(nodes ? [added] : []),
      ...(hasJobs ? [jobs ?? 'unknown'] : []),
      wanting(fqcn),
      tasks,
      coverable.has(fqcn) ? 'yes' : 'no',
    ]),
  };
}

function projectsOf({ projects }: ControllerSummary): Card {
  return {
    title: 'Closing the gap',
    note: 'Run these where you ran playgraph. Then commit, push, and sync the project.',
    items: projects.map((project) => ({
      ...pasteable(coverAdviceFor(project)),
      link: { text: 'Show its templates', to: { view: 'templates', project: plain(placeOf(project)) } },
    })),
  };
}
