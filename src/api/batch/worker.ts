// The process that scans one source. It writes the source's files, answers with the outcome, and ends.
import { join } from 'node:path';
import { writeWhole } from '../../base/atomic-write.js';
import { causeOf } from '../../base/errors.js';
import { groupBy } from '../../base/maps.js';
import { redact } from '../../base/redact.js';
import { Scratch } from '../../base/scratch-folders.js';
import { wantedQueries } from '../../coverage/fleet-summary.js';
import type { SourceFigures, SourceOutcome } from '../../coverage/fleet.js';
import { graphOf } from '../../graph/selected-graph.js';
import { sampleLines } from '../../report/dataset/samples.js';
import { renderJson } from '../../report/json.js';
import { yamlFilesOf } from '../../report/yaml-file-list.js';
import { rebuild } from '../../source/from-listed-files.js';
import { repoUrlOf } from '../../source/repository-name.js';
import type { ResultOptions } from '../batch.js';
import { sampleSettingsOf, settingsOf } from '../options.js';
import { withScan, type ScanOptions } from '../scan.js';
import type { WorkerJob } from './spawn-worker.js';

const KINDS = ['collection', 'playbook', 'play', 'role', 'taskfile', 'task', 'module'] as const;

// With the batch gone, nobody would take the result.
process.once('disconnect', () => process.exit());
process.once('message', (job: WorkerJob) => {
  void scanSource(job)
    .then(
      (figures): SourceOutcome => ({ status: 'ok', ...figures }),
      (error: unknown): SourceOutcome => ({ status: 'failed', cause: redact(causeOf(error)) }),
    )
    .then((outcome) => process.send?.(outcome, () => process.exit()));
});

async function scanSource({ entry, options: shared, folder }: WorkerJob): Promise<SourceFigures> {
  const options: ResultOptions & ScanOptions = { ...shared, ref: entry.ref ?? shared.ref };
  const source = entry.staged ? await rebuild(entry.name, entry.staged, await new Scratch().folder()) : entry.source;
  // The batch has said what is wrong with the options, and one that suits only some of its sources is no mistake.
  const settings = settingsOf('batch', { ...options, onWarning: () => {} });
  const warn = (message: string): unknown => message.includes('has no effect') || process.send?.(redact(message));
  return withScan(source ?? '', { ...settings, warn }, options, async ({ coverage }, project, calls, selected) => {
    const content = graphOf(project, calls, selected);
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
      wanted: wantedQueries(project, selected, coverage),
    };
  });
}
