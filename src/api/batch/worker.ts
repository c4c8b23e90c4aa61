// The process that fetches and scans sources, one at a time, and answers with the outcome of each.
import { join } from 'node:path';
import { writeWhole } from '../../base/atomic-write.js';
import { causeOf } from '../../base/errors.js';
import { groupBy } from '../../base/maps.js';
import type { Warn } from '../../base/progress.js';
import { redact } from '../../base/redact.js';
import { Scratch } from '../../base/scratch-folders.js';
import { templateFiguresOf } from '../../coverage/controller/template-figures.js';
import { acceptedTasksOf, assumedCollectionsOf, wantedQueries } from '../../coverage/fleet-summary.js';
import type { SourceFigures, SourceOutcome } from '../../coverage/fleet.js';
import { graphOf } from '../../graph/project-graph.js';
import { openProject } from '../../project/open.js';
import { sampleLines } from '../../report/dataset/samples.js';
import { renderJson } from '../../report/json.js';
import { yamlFilesOf } from '../../report/yaml-file-list.js';
import { Files } from '../../source/files.js';
import { rebuild } from '../../source/from-listed-files.js';
import { openSource, type Source } from '../../source/open.js';
import { repoUrlOf } from '../../source/repository-name.js';
import { refOf } from '../../source/source-list.js';
import { assessAndForecast } from '../assess.js';
import { follow } from '../follow.js';
import { sampleSettingsOf, settingsOf } from '../options.js';
import { INPUTS_FILE, recordInputs } from './inputs.js';
import type { FailedJob, FetchJob, ResultOptions, ScanJob } from './workers.js';

const KINDS = ['collection', 'playbook', 'play', 'role', 'taskfile', 'task', 'module'] as const;

// The worker ends when the batch's process does, since nothing would read its result.
process.once('disconnect', () => process.exit());
process.on('message', (job: ScanJob | FetchJob) => {
  const work: Promise<Source | SourceOutcome> =
    'into' in job ? fetchSource(job) : scanAndRecord(job).then((figures) => ({ status: 'ok', ...figures }));
  void work
    .catch((error: unknown): FailedJob => ({ status: 'failed', cause: redact(causeOf(error)) }))
    .then((outcome) => process.send?.(outcome));
});

function fetchSource({ source, checkout, limits, into }: FetchJob): Promise<Source> {
  const warn = (message: string): unknown => process.send?.(redact(message));
  return openSource(source, checkout, {
    files: new Files(limits),
    scratch: new Scratch(into),
    progress: () => {},
    warn,
  });
}

async function scanAndRecord(job: ScanJob): Promise<SourceFigures> {
  const [figures, inputs] = await recordInputs(job.inputs, () => scanSource(job));
  await writeWhole(join(job.folder, INPUTS_FILE), `${JSON.stringify(inputs)}\n`);
  return figures;
}

async function scanSource({ entry, options: shared, folder, pulls, template }: ScanJob): Promise<SourceFigures> {
  const options: ResultOptions = { ...shared, ref: refOf(entry, shared.ref) };
  const listed = entry.staged ? await rebuild(entry.name, entry.staged, await new Scratch().folder()) : entry.source;
  // The batch has said what is wrong with the options, and one that suits only some of its sources is no mistake.
  const settings = settingsOf('batch', { ...options, onWarning: () => {} });
  const warn: Warn = (message, code) => code === 'option-unused' || process.send?.(redact(message));
  const job = template && (await import('../controller/template-job.js')).jobSettingsOf(template);
  const source = template?.source ?? listed ?? '';
  const ofJob = { ...settings, warn, pulls, job };
  using project = await openProject(source, ofJob, 'content');
  const followed = await follow(project, ofJob);
  const { coverage } = await assessAndForecast(followed);
  // This comes before the graph, which asks for more variables.
  const ofTemplate = template && { template: templateFiguresOf(project, coverage, settings.install !== undefined) };
  const content = graphOf(followed);
  const files = yamlFilesOf(content).map(({ file, kind, cause }) => ({ file, kind, read: cause === null, cause }));
  await writeWhole(join(folder, 'coverage.json'), renderJson(coverage));
  await writeWhole(join(folder, 'graph.json'), renderJson(content.graph.export()));
  await writeWhole(join(folder, 'inventory.json'), renderJson({ format: 'playgraph-inventory', version: 1, files }));
  if (options.dataset) {
    const repoUrl = entry.staged ? '' : repoUrlOf(coverage.source.location);
    const named = sampleSettingsOf({ ...options, sourceLicense: entry.license }, { name: entry.name, url: repoUrl });
    await writeWhole(join(folder, 'ftdata.jsonl'), sampleLines(content, named));
  }
  const nodes = groupBy(content.graph.nodeEntries(), ({ attributes }) => attributes.type);
  return {
    commit: coverage.source.commit,
    summary: coverage.summary,
    objects: Object.fromEntries(KINDS.map((kind) => [kind, nodes.get(kind)?.length ?? 0])),
    errors: coverage.diagnostics.filter(({ severity }) => severity === 'error').length,
    wanted: wantedQueries(project, followed.selected, coverage),
    ...acceptedTasksOf(coverage),
    ...assumedCollectionsOf(coverage),
    ...ofTemplate,
  };
}
