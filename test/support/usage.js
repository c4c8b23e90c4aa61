// The files that metrics-utility gathers from a controller.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { stringify } from 'csv-stringify/sync';
import { tarOf } from './sources.js';

export const INSTALL = '7c1e52f4-5b0a-4f0e-9d36-0a4c1f6a2b11';
export const TABLE = 'main_indirectmanagednodeaudit';

const timeOf = (iso) => iso.replace('T', ' ').replace('Z', '+00');

const jobColumnsOf = ({ id, finished, name = 'Job', organization = 'Acme' }) => ({
  job_created: timeOf(finished),
  job_remote_id: id,
  job_template_remote_id: 10,
  job_template_name: name,
  inventory_remote_id: 1,
  inventory_name: 'Inventory',
  organization_remote_id: 1,
  organization_name: organization,
  project_remote_id: 1,
  project_name: 'Project',
});

function rowOf(job, { name, canonical_facts = { id: name }, facts = {}, events = [], count = 1 }, id) {
  const json = { canonical_facts, facts, events };
  return {
    ...{ id, created: timeOf(job.finished), host_name: name, host_remote_id: null },
    ...Object.fromEntries(Object.entries(json).map(([key, value]) => [key, JSON.stringify(value)])),
    task_runs: count,
    ...jobColumnsOf(job),
  };
}

/** Each job has an `id`, a `finished` time and its `rows`. */
export function auditCsv(jobs) {
  const columns = Object.keys(rowOf({ finished: '' }, {}));
  const rows = jobs.flatMap((job) => job.rows.map((row, index) => rowOf(job, row, job.id * 1000 + index)));
  return stringify(rows, { header: true, columns });
}

/** The direct hosts of jobs, each with a `name` and perhaps an `address`. */
function summaryCsv(jobs) {
  const rows = jobs.flatMap((job) =>
    job.hosts.map(({ name, address }, index) => ({
      ...{ id: job.id * 1000 + index, created: timeOf(job.finished), modified: timeOf(job.finished), host_name: name },
      ...{ host_remote_id: index, ansible_host_variable: address, ansible_connection_variable: null },
      ...{ changed: 0, dark: 0, failures: 0, ok: 1, processed: 1, skipped: 0, failed: 'f', ignored: 0, rescued: 0 },
      ...jobColumnsOf(job),
    })),
  );
  return stringify(rows, { header: true });
}

/** Writes a tarball for each table and day, by default for the days on which the jobs ended. */
export function ship(
  folder,
  jobs,
  { install = INSTALL, days = jobs.map(({ finished }) => finished.slice(0, 10)) } = {},
) {
  for (const day of new Set(days)) {
    const ofDay = jobs.filter(({ finished }) => finished.startsWith(day));
    const withHosts = ofDay.filter(({ hosts }) => hosts);
    const next = new Date(Date.parse(day) + 86_400_000).toISOString().slice(0, 10);
    const place = join(folder, 'data', ...day.split('-'));
    mkdirSync(place, { recursive: true });
    const tables = {
      [TABLE]: auditCsv(ofDay),
      ...(withHosts.length > 0 && { job_host_summary: summaryCsv(withHosts) }),
    };
    for (const [index, [table, text]] of Object.entries(tables).entries())
      writeFileSync(
        join(place, `${install}-${day}-000000+0000-${next}-000000+0000-${index}-${table}.tar.gz`),
        gzipSync(
          tarOf([
            [`./${table}.csv`, text],
            ['./config.json', JSON.stringify({ install_uuid: install })],
          ]),
        ),
      );
  }
  return folder;
}
