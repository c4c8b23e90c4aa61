// The process that scans one source. It writes the source's files, answers with the outcome, and ends.
import { join } from 'node:path';
import { judgeTask } from '../../coverage/judge-task.js';
import { verdict } from '../../coverage/judge-module.js';
import { coverageOf } from '../../coverage/cover.js';
import { LinkedProject } from '../../graph/linked-project.js';
import type { Coverage } from '../../coverage/types.js';
import { requireContent, withProject } from '../../graph/project.js';
import { renderJson } from '../../report/json.js';
import { causeOf } from '../../source/errors.js';
import { groupBy } from '../../source/maps.js';
import { redact } from '../../source/redact.js';
import { Scratch } from '../../source/scratch.js';
import { writeWhole } from '../../source/write.js';
import { sampleLines } from '../dataset/samples.js';
import { repoUrlOf } from '../origin.js';
import { yamlFilesOf } from '../yaml-files.js';
import { rebuild } from './rebuild.js';
import type { Figures, Job, Outcome } from './types.js';

const KINDS = ['collection', 'playbook', 'play', 'role', 'taskfile', 'task', 'module'] as const;

// With the batch gone, nobody would take the result.
process.once('disconnect', () => process.exit());
process.once('message', (job: Job) => {
  void scanSource(job)
    .then(
      (figures): Outcome => ({ status: 'ok', ...figures }),
      (error: unknown): Outcome => ({ status: 'failed', cause: redact(causeOf(error)) }),
    )
    .then((outcome) => process.send?.(outcome, () => process.exit()));
});

async function scanSource({ entry, options: shared, folder }: Job): Promise<Figures> {
  const options = { ...shared, ref: entry.ref ?? shared.ref };
  const source = entry.staged ? await rebuild(entry.name, entry.staged, await new Scratch().folder()) : entry.source;
  return withProject(source ?? '', options, 'content', async (project) => {
    requireContent(project);
    const content = new LinkedProject(project);
    const coverage = await coverageOf(project, content.linked, options);
    const files = yamlFilesOf(content).map(({ file, kind, cause }) => ({ file, kind, read: cause === null, cause }));
    await writeWhole(join(folder, 'coverage.json'), renderJson(coverage));
    await writeWhole(join(folder, 'graph.json'), renderJson(content.graph.export()));
    await writeWhole(join(folder, 'inventory.json'), renderJson({ format: 'playgraph-inventory', version: 1, files }));
    if (options.dataset) {
      const repoUrl = entry.staged ? '' : repoUrlOf(coverage.source.location);
      const named = { ...options, repoName: entry.name, repoUrl, sourceLicense: entry.license };
      await writeWhole(join(folder, 'ftdata.jsonl'), sampleLines(content, named));
    }
    const nodes = groupBy(content.graph.nodeEntries(), ({ attributes }) => attributes.type);
    return {
      commit: coverage.source.commit,
      summary: coverage.summary,
      objects: Object.fromEntries(KINDS.map((kind) => [kind, nodes.get(kind)?.length ?? 0])),
      errors: coverage.diagnostics.filter(({ severity }) => severity === 'error').length,
      wanted: wantedQueries(content, coverage),
    };
  });
}

/** A task counts only if a query would cover it: not with `no_log`, say, or a module that no key can match. */
function wantedQueries({ project: { catalog }, linked }: LinkedProject, { tasks }: Coverage): Figures['wanted'] {
  const withQuery = verdict('covered', null, null);
  const isFree = new Set(
    [...linked.ways.keys()]
      .filter((task) =>
        linked
          .waysOf(task)
          .every((way) => judgeTask(task, way, withQuery, catalog.core.release, catalog.store.workspace) === withQuery),
      )
      .map(({ id }) => id),
  );
  const waiting = tasks.filter(
    ({ id, status, reason, reportedAs }) =>
      status === 'uncovered' && reason !== 'local-module' && reportedAs?.split('.').length === 3 && isFree.has(id),
  );
  return Array.from(
    groupBy(waiting, ({ module }) => module ?? ''),
    ([fqcn, rows]) => ({ fqcn, tasks: rows.length }),
  );
}
