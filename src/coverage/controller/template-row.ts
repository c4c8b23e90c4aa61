import { shown } from '../../awx/controller/fields.js';
import type { JobTemplate } from '../../awx/controller/job-template.js';
import { unique } from '../../base/maps.js';
import type { SourceMetadata } from '../fleet.js';
import type { Summary } from '../types.js';
import type { TemplateFigures } from './template-figures.js';
import type { TemplateRow } from './types.js';

/** What `--image` takes for the environment that an export leaves to the controller. */
const DEFAULT_IMAGE = 'default';

export function imageNameOf({ environment }: Pick<JobTemplate, 'environment'>): string {
  return shown(environment?.image ?? environment?.name ?? DEFAULT_IMAGE);
}

export function templateRowOf(template: JobTemplate, folder: string, metadata: SourceMetadata): TemplateRow {
  const { id, organization, project, jobs } = template;
  const scanned = metadata.status === 'ok' ? metadata : undefined;
  const figures = scanned?.template;
  return {
    name: shown(template.name),
    id,
    organization: organization && shown(organization),
    project: project && shown(project.name),
    playbook: shown(template.playbook),
    branch: shown(project?.branch ?? '') || null,
    commit: scanned?.commit ?? null,
    image: template.environment && imageNameOf(template),
    jobs,
    status: metadata.status,
    cause: metadata.status === 'failed' ? metadata.cause : null,
    verdict: scanned && figures ? verdictOf(scanned.summary, figures) : 'unknown',
    summary: scanned?.summary ?? null,
    notes: figures ? notesOf(template, figures).map(shown) : [],
    unfetched: figures?.unfetched.map(shown) ?? [],
    folder: `results/${folder}`,
  };
}

/** A verdict is given only if nothing that is unknown could change it. */
function verdictOf(
  { covered, blocked, uncovered, unknown }: Summary,
  { gaps, doubts, unfetched, unsettled, hasImage }: TemplateFigures,
): TemplateRow['verdict'] {
  const [isWhole, lacking] = [gaps.length === 0 && unknown === 0, blocked + uncovered];
  if (covered + lacking === 0) return isWhole ? 'exempt' : 'unknown';
  // Any collection of the image can add a query for another, or replace one.
  if (!hasImage || doubts.length > 0 || unfetched.length > 0) return 'unknown';
  // A value that is not known may choose the one kind of task or the other.
  if (covered > 0 && lacking > 0) return unsettled.length > 0 ? 'unknown' : 'partly';
  if (!isWhole) return 'unknown';
  return covered > 0 ? 'covered' : 'uncovered';
}

function notesOf(template: JobTemplate, figures: TemplateFigures): string[] {
  const deciding = (names: readonly string[]): string[] => names.filter((name) => figures.consulted.includes(name));
  const asked = deciding(template.askedVars);
  const unfetched = figures.unfetched.join(', ');
  const open = figures.unsettled;
  const launchers = template.launchers.flatMap(({ name, changes, variables }) => {
    const changed = [...changes, ...deciding(variables)];
    return changed.length > 0 ? `${name} sets its ${changed.join(', ')}, so those jobs may run other tasks.` : [];
  });
  return unique([
    ...(figures.hasImage
      ? []
      : [
          `The collections of its execution environment, ${imageNameOf(template)}, were not given. Give them with --image.`,
        ]),
    ...figures.doubts,
    ...(unfetched
      ? [`Its jobs get ${unfetched} from the project's requirements, which were not fetched. Add --install.`]
      : []),
    ...figures.gaps,
    ...figures.notes,
    ...(asked.length > 0
      ? [`Its tasks depend on ${asked.join(', ')}, which a launch may change. The default was used.`]
      : []),
    ...(open.length > 0
      ? [
          `Its tasks depend on ${open.join(', ')}, which only a launch or the inventory sets. The tasks for every possible value are counted.`,
        ]
      : []),
    ...launchers,
    ...template.notes,
  ]);
}
