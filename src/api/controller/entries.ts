import { existsSync } from 'node:fs';
import { shown } from '../../awx/controller/fields.js';
import type { JobTemplate, TemplateProject } from '../../awx/controller/job-template.js';
import { didYouMean } from '../../base/did-you-mean.js';
import { PlaygraphError } from '../../base/errors.js';
import { groupBy, unique } from '../../base/maps.js';
import type { Warn } from '../../base/progress.js';
import { redact } from '../../base/redact.js';
import type { TemplateSource } from '../../coverage/controller/summary.js';
import { looksLikeUrl, parseGitUrl } from '../../source/git-url.js';
import { digestOf, withFolders } from '../../source/source-list.js';
import { originOf, type Origin } from './checkouts.js';

export interface TemplateEntry extends TemplateSource {
  /** Undefined when it has an `error`. */
  readonly origin?: Origin;
  /** A name for a working copy of its project, which no other project or branch has. */
  readonly copy?: string;
}

/** A source for each template. Those of one checkout are neighbours, so that few are on the disk at once. */
export function templateEntriesOf(
  templates: readonly JobTemplate[],
  projects: Readonly<Record<string, string>>,
  ofJobs: readonly Pick<JobTemplate, 'project'>[],
  warn: Warn,
): TemplateEntry[] {
  const known = unique([...templates, ...ofJobs].flatMap(({ project }) => (project ? namesOf(project) : [])));
  for (const [name, source] of Object.entries(projects)) {
    if (!looksLikeUrl(source) && !existsSync(source))
      throw new PlaygraphError(`--project ${name}: ${source} was not found. Give a folder, an archive or a git URL.`);
    if (!known.includes(name))
      warn(`--project ${name} has no effect, since no template has that project.${didYouMean(name, known)}`);
  }
  const listed = templates.map((template) => {
    const { id, organization, project } = template;
    const entry = {
      name: shown(template.name),
      identity: digestOf([id, organization, template.name]),
      location: shown(project?.name ?? ''),
      template,
    };
    if (template.error !== undefined || !project) return { ...entry, error: redact(template.error ?? '') };
    try {
      const origin = originOf(project, givenSourceOf(project, projects));
      const location = looksLikeUrl(origin.source) ? parseGitUrl(origin.source).shown : origin.source;
      return { ...entry, origin, location, ref: origin.ref };
    } catch (error) {
      if (!(error instanceof PlaygraphError)) throw error;
      return { ...entry, error: error.message };
    }
  });
  const entries = withCopies(withFolders(listed));
  return [...groupBy(entries, ({ origin }) => JSON.stringify(origin)).values()].flat();
}

/** What the user gave in place of a project's repository. */
export function givenSourceOf(
  project: TemplateProject,
  projects: Readonly<Record<string, string>>,
): string | undefined {
  const name = namesOf(project).find((each) => Object.hasOwn(projects, each) && projects[each]);
  return name === undefined ? undefined : projects[name];
}

/** The same for all templates of one repository and branch. */
export function placeOf({ location, ref }: TemplateEntry): string {
  return `${location} ${ref}`;
}

function withCopies(entries: readonly TemplateEntry[]): TemplateEntry[] {
  const slugOf = (...parts: (string | undefined)[]): string =>
    parts
      .join(' ')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-')
      .slice(0, 60) ?? 'project';
  return [...groupBy(entries, ({ template }) => slugOf(template.project?.name))].flatMap(([slug, namesakes]) => {
    const isAlone = new Set(namesakes.filter(({ origin }) => origin).map(placeOf)).size === 1;
    return namesakes.map((each) => ({
      ...each,
      copy: isAlone ? slug : slugOf(slug.slice(0, 30), each.ref?.slice(0, 20), digestOf(placeOf(each)).slice(0, 4)),
    }));
  });
}

/** What `--project` may call a project, the most exact first. */
function namesOf({ name, organization, url }: TemplateProject): string[] {
  return [`${organization}/${name}`, name, ...(url ? [redact(url)] : [])];
}
