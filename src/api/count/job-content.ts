// The project, at its commit, and the image that some jobs ran with.
import type { JobSetup } from '../../awx/controller/finished-jobs.js';
import { shown } from '../../awx/controller/fields.js';
import { PlaygraphError } from '../../base/errors.js';
import { shellWord } from '../../base/shell-word.js';
import { BUILT_IN } from '../../catalog/built-in/read.js';
import { imageNameOf } from '../../coverage/controller/template-row.js';
import type { Unread } from '../../coverage/count/counted-job.js';
import { openProject, type Project } from '../../project/open.js';
import type { ProjectSettings } from '../../project/settings.js';
import type { Source, TextSource } from '../../source/open.js';
import type { Checkouts, Origin } from '../controller/checkouts.js';
import type { Images } from '../controller/images.js';
import { jobSettingsOf, type OpenedCollections } from '../controller/template-job.js';

/** Jobs whose replays rest on the same content. */
export interface JobSource extends JobSetup {
  /** Where the project is read from, or why it can't be. */
  readonly origin: Origin | string;
}

export interface JobContent extends Disposable {
  readonly project: Project;
  readonly settings: ProjectSettings;
  /** Whether it holds the jobs' project, and not only their image. */
  readonly hasProject: boolean;
  readonly unread: readonly Unread[];
  /** Whether what is unread may be there the next time, though no option has changed. */
  readonly mayMend: boolean;
  readonly notes: readonly string[];
}

export interface Fetchers {
  readonly checkouts: Checkouts;
  readonly images: Images;
  /** Those of an isolated scan, because a job sees nothing of this machine. */
  readonly settings: ProjectSettings;
}

const STAND_IN =
  'Some jobs were replayed with the collections of --collections-path or --index, and not with their own image.';
const NO_PROJECT: TextSource = { text: '' };

/** Opens as much as can be had. No other commit or image is taken in place of one that is gone, since it may count more. */
export async function openJobContent(given: JobSource, { checkouts, images, settings }: Fetchers): Promise<JobContent> {
  const unread: Unread[] = [];
  const notes: string[] = [];
  let mayMend = false;
  const without =
    <T>(what: Unread['what'], instead: T) =>
    (error: unknown): T => {
      if (!(error instanceof PlaygraphError)) throw error;
      unread.push({ what, message: shown(error.message) });
      mayMend = true;
      return instead;
    };

  const imageOf = async (): Promise<OpenedCollections[]> => {
    const opened = await images.open(given);
    // The built-in index has no query's text, so nothing can be replayed with it.
    const collections = opened.collections.filter((each) => !('index' in each && each.index === BUILT_IN));
    if (collections.length === 0) unread.push({ what: 'image', message: missingImageInWords(given) });
    else if (opened.notes.length > 0) notes.push(STAND_IN);
    return collections;
  };
  const sourceOf = async (origin: Origin): Promise<Source | undefined> => {
    const source = await checkouts.open(origin);
    const { location, commit } = source.info;
    if (!origin.isRepository) notes.push(`${location} was read as it is, and not at the commit of each job.`);
    else if (origin.revision === '') notes.push(`Some jobs were replayed with the newest commit of ${location}.`);
    else if (!commit?.startsWith(origin.revision)) {
      unread.push({
        what: 'project',
        message: `${location} no longer has its commit, ${origin.revision.slice(0, 12)}.`,
      });
      return undefined;
    }
    return source;
  };

  const collections = await imageOf().catch(without('image', []));
  if (typeof given.origin === 'string') unread.push({ what: 'project', message: shown(given.origin) });
  const source =
    typeof given.origin === 'string' ? undefined : await sourceOf(given.origin).catch(without('project', undefined));
  const ofJob = { ...settings, job: jobSettingsOf({ collections, openVars: [], inventoryVars: [] }) };
  const own = source && (await openProject(source, ofJob, 'content').catch(without('project', undefined)));
  const project = own ?? (await openProject(NO_PROJECT, { ...ofJob, install: undefined }, 'collections'));
  const hasProject = own !== undefined;
  return { project, settings: ofJob, hasProject, unread, mayMend, notes, [Symbol.dispose]: project[Symbol.dispose] };
}

function missingImageInWords(setup: JobSetup): string {
  const name = imageNameOf(setup);
  const remedy = `--image ${shellWord(`${name}=PATH`)}`;
  return setup.environment
    ? `The collections of its image, ${name}, were not given. Add --pull, or ${remedy}.`
    : `Its execution environment has been deleted. Give the image that it had with ${remedy}.`;
}
