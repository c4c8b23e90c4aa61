import { withController } from '../awx/controller/client.js';
import type { ControllerContent } from '../awx/controller/job-template.js';
import { readControllerApi } from '../awx/controller/read-api.js';
import { readControllerExport } from '../awx/controller/export/read.js';
import { PlaygraphError } from '../base/errors.js';
import { unique } from '../base/maps.js';
import type { Warn } from '../base/progress.js';
import { Scratch } from '../base/scratch-folders.js';
import { summariseController } from '../coverage/controller/summary.js';
import type { ControllerSummary } from '../coverage/controller/types.js';
import { openProject } from '../project/open.js';
import { takenBy } from '../project/options/row.js';
import { OF_EACH_TEMPLATE } from '../project/options/table.js';
import type { ProjectSettings } from '../project/settings.js';
import { controllerReportOf } from '../report/controller.js';
import { renderCountCsv } from '../report/csv.js';
import { Files } from '../source/files.js';
import { isImageReference } from '../source/registry/reference.js';
import { CurrentInputs } from './batch/inputs.js';
import { DEFAULT_TIMEOUT, requireOutputs, requireUsable, runBatch, shardFilter, type RunOptions } from './batch/run.js';
import { requireRoomForNodes, resultReaderOf, writeSummary } from './batch/summary-files.js';
import { warnIgnored } from './check-options.js';
import { placeOf, templateEntriesOf } from './controller/entries.js';
import { Images } from './controller/images.js';
import { TemplateScans } from './controller/scan-templates.js';
import type { CountOptions } from './count/count.js';
import { settingsOf, type SourceOptions } from './options.js';

export interface ControllerOptions
  extends
    RunOptions,
    CountOptions,
    Omit<SourceOptions, 'ref' | 'subdir' | 'submodules' | 'from' | 'exclude' | 'inventories' | 'isolated'> {
  /** The controller. By default `CONTROLLER_HOST`. The login is taken only from the environment. */
  readonly host?: string;
  /** Read these in its place: what `awx export` wrote, or files and folders of `infra.aap_configuration` variables. */
  readonly export?: readonly string[];
  /** Values for the variables that an export's own templates use, as Ansible's `-e`. */
  readonly extraVars?: readonly string[];
  /** By an image's or an execution environment's name: a saved image, `docker://NAME` or an index of it. */
  readonly images?: Readonly<Record<string, string>>;
  /** Fetch the image of each execution environment that `images` lacks from its registry. */
  readonly pull?: boolean;
  /** By a project's name, `ORGANIZATION/NAME` or URL: a folder, an archive or a git URL to read in its place. */
  readonly projects?: Readonly<Record<string, string>>;
}

/**
 * Scans each job template of an AWX or Ansible Automation Platform as it would run, into a folder like a batch's.
 * It sends only `GET`. An earlier run's results are kept while their inputs are the same.
 */
export async function controller(output: string, options: ControllerOptions = {}): Promise<ControllerSummary> {
  const settings = settingsOf('controller', options);
  const { warn, progress, limits } = settings;
  const { timeout = DEFAULT_TIMEOUT, shard, merge, index, collectionsPaths, images: named, pull } = options;
  const shared: SourceOptions = takenBy(OF_EACH_TEMPLATE, options);
  const isMine = shardFilter(shard);
  const pullsMore = pull || Object.values(named ?? {}).some(isImageReference);
  if (merge)
    requireOutputs(merge, { ...shared, index, collectionsPaths, images: named, pull, timeout: options.timeout }, warn);
  else await requireUsable({ ...shared, index, collectionsPaths, isolated: true }, settings, pullsMore);

  using scratch = new Scratch();
  const images = new Images(options, { files: new Files(limits), scratch, progress: () => {}, warn }, settings.pulls);
  const counter = await counterFor(options, warn);
  if (counter) requireRoomForNodes(output);
  const request = await counter?.readCountRequest(options, options.host ?? undefined, settings);
  const content = await readContent(options, settings);
  const [projects, setups] = [options.projects ?? {}, unique(request?.jobs.map(({ setup }) => setup) ?? [])];
  images.warnOfUnused([...content.templates, ...setups]);
  // A repository's templates are in one shard, so that it is fetched once in all.
  const entries = templateEntriesOf(content.templates, projects, setups, warn).filter((entry) =>
    isMine(placeOf(entry)),
  );
  if (!merge)
    await images.pull(
      entries.flatMap(({ template, origin }) => (origin ? template : [])),
      progress,
    );
  const folders = [...(collectionsPaths ?? []), ...Object.values(named ?? {})];
  const inputs = new CurrentInputs(output, { ...shared, collectionsPaths: folders, isolated: true });
  await using scans = new TemplateScans(entries, shared, images, inputs, settings, Number(timeout));
  const metadataOf = await runBatch(scans, output, options, progress);
  const setting = { output, templates: content.templates, projects, shared, images, inputs, settings };
  const counted = request && (await counter?.countNodes(request, { ...setting, seconds: Number(timeout) }));
  const summary = summariseController(content, entries, metadataOf, shard ?? null, counted?.count);
  const { renderControllerHtml } = await import('../report/html/controller-report.js');
  const page = renderControllerHtml(summary, resultReaderOf(output));
  await writeSummary(output, summary, controllerReportOf(summary), page, counted && renderCountCsv(counted.nodes));
  return summary;
}

/** Undefined without `count`. */
async function counterFor(options: ControllerOptions, warn: Warn) {
  if (!options.count) return void warnIgnored(options, ['since', 'until', 'audit'], 'without --count', warn);
  if (options.export?.length)
    throw new PlaygraphError('--count replays jobs, and an export has none. Give --host in place of --export.');
  if (options.shard || options.merge)
    throw new PlaygraphError(
      '--count needs all jobs in one run, to count each name once. Run it on the merged output, without --shard and --merge.',
    );
  return import('./count/count.js');
}

async function readContent(options: ControllerOptions, settings: ProjectSettings): Promise<ControllerContent> {
  const { warn, progress, limits, extraVars } = settings;
  if (!options.export?.length) {
    warnIgnored(
      options,
      ['extraVars'],
      'without --export, since a controller supplies the variables of its templates',
      warn,
    );
    return withController(options.host ?? undefined, warn, (client) => readControllerApi(client, progress));
  }
  if (options.host) throw new PlaygraphError("--host and --export can't be used together. Give one.");
  using empty = await openProject({ text: '' }, settingsOf('batch', { isolated: true, extraVars }), 'collections');
  const { extra } = empty.variables;
  return readControllerExport(options.export, new Map(extra.map(({ name, value }) => [name, value ?? null])), limits);
}
