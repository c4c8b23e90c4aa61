// The rows that metrics-utility gathered from a controller: its tarballs, or the CSV file in them.
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { finished } from 'node:stream/promises';
import { parse } from 'csv-parse';
import { causeOf, PlaygraphError } from '../../base/errors.js';
import { isObject } from '../../base/json.js';
import type { Limits } from '../../base/limits.js';
import { remember } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { decodeStream } from '../../base/text.js';
import type { Sink } from '../../source/archive/entry.js';
import { archiveKindOf, ARCHIVE_EXTENSION } from '../../source/archive/kind.js';
import { readArchive } from '../../source/archive/read.js';
import { DAY_MS } from './period.js';

export const AUDIT_TABLE = 'main_indirectmanagednodeaudit';

export interface AuditedJob {
  readonly template: string;
  readonly organization: string | null;
  /** When its rows were made, which is soon after it ended. */
  readonly stored: number;
  readonly names: Set<string>;
}

/** The rows of one controller. */
export interface Audit {
  readonly jobs: Map<number, AuditedJob>;
  /** The files hold all the rows of the jobs that ended in these spans of time. Each leaves out its end. */
  readonly spans: [start: number, end: number][];
}

/** By the controller's install UUID, which is empty where the files do not give it. */
export type Audits = Map<string, Audit>;

const TABLE_FILE = new RegExp(`${AUDIT_TABLE}[^/]*\\.csv$`);
const TIME = String.raw`(\d{4}-\d\d-\d\d)-(\d\d)(\d\d)(\d\d)([+-]\d{4})`;
const TARBALL_NAME = new RegExp(`^(.*)-${TIME}-${TIME}-\\d+(?:-(\\w+))?\\.tar\\.gz$`);

/** A file that can't be read is an error, since each of its jobs would seem to have stored nothing. */
export async function readAuditFiles(paths: readonly string[], limits: Limits): Promise<Audits> {
  const audits: Audits = new Map();
  for (const given of paths) {
    let tables = 0;
    for (const path of filesAt(given)) {
      const table = new TableReader(path);
      const install = archiveKindOf(path) ? await readTarball(path, limits, table) : await readCsv(path, table);
      if (!table.isFound) continue;
      tables++;
      const audit = remember(audits, install, (): Audit => ({ jobs: new Map(), spans: [] }));
      for (const [id, job] of table.jobs) {
        const { names } = remember(audit.jobs, id, () => job);
        for (const name of job.names) names.add(name);
      }
      audit.spans.push(...spanOf(path, table.jobs));
    }
    if (tables === 0)
      throw new PlaygraphError(
        `--audit ${given} holds no table ${AUDIT_TABLE}. metrics-utility gathers it only if METRICS_UTILITY_OPTIONAL_COLLECTORS names it.`,
      );
  }
  return audits;
}

function filesAt(path: string): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
    const mayHoldTable = (name: string): boolean => {
      // The other tables' tarballs are many times larger, and their names say what they hold.
      const table = TARBALL_NAME.exec(basename(name))?.[12] ?? 'unknown';
      const isTarball = ARCHIVE_EXTENSION.test(name) && [AUDIT_TABLE, 'unknown'].includes(table);
      return !basename(name).startsWith('.') && (isTarball || TABLE_FILE.test(name));
    };
    const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter(mayHoldTable);
    return names.sort(compareText).map((name) => join(path, name));
  } catch (error) {
    throw new PlaygraphError(
      `Can't read --audit ${path}: ${causeOf(error)}. Give metrics-utility's tarballs, a folder of them or their CSV file.`,
    );
  }
}

async function readCsv(path: string, table: TableReader): Promise<string> {
  let sink: Sink | undefined;
  // A spreadsheet may have saved the file again with semicolons or tabs.
  for await (const text of decodeStream(createReadStream(path)))
    (sink ??= table.open(/[,;\t]/.exec(text)?.[0])).write(Buffer.from(text));
  (sink ?? table.open()).end();
  await table.done();
  return '';
}

async function readTarball(path: string, limits: Limits, table: TableReader): Promise<string> {
  const config: Uint8Array[] = [];
  await readArchive(path, path, limits, ({ name, type }) => {
    if (type !== 'file' || basename(name).startsWith('.')) return undefined;
    if (basename(name) === 'config.json') return { write: (chunk) => config.push(chunk), end: () => {} };
    return TABLE_FILE.test(name) ? table.open() : undefined;
  });
  await table.done();
  try {
    const settings: unknown = JSON.parse(Buffer.concat(config).toString());
    return isObject(settings) && typeof settings.install_uuid === 'string' ? settings.install_uuid : '';
  } catch {
    return '';
  }
}

/** A tarball's name says which jobs it is for. Any other file is taken to hold the whole days that its rows are of. */
function spanOf(path: string, jobs: ReadonlyMap<number, AuditedJob>): [number, number][] {
  const parts = TARBALL_NAME.exec(basename(path))?.slice(2);
  const timeAt = (index: number): number => {
    const [day, hour, minute, second, zone] = parts?.slice(index) ?? [];
    return Date.parse(`${day}T${hour}:${minute}:${second}${zone}`);
  };
  if (parts) return [[timeAt(0), timeAt(5)]];
  const days = [...new Set(Array.from(jobs.values(), ({ stored }) => Math.floor(stored / DAY_MS) * DAY_MS))];
  // A job that ended after the file was saved can't be in it.
  return days.length > 0 ? [[Math.min(...days), Math.min(Math.max(...days) + DAY_MS, statSync(path).mtimeMs)]] : [];
}

/** Reads the table's CSV files in one tarball, or one such file. */
class TableReader {
  readonly jobs = new Map<number, AuditedJob>();
  readonly #parsers: Promise<unknown>[] = [];
  /** The columns of each file that has a first line. */
  readonly #headers: string[][] = [];

  constructor(private readonly path: string) {}

  get isFound(): boolean {
    return this.#parsers.length > 0;
  }

  open(delimiter = ','): Sink {
    const parser = parse({
      bom: true,
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      // A line of spaces is too short for a row, and is no fault.
      relax_column_count_less: true,
      skip_records_with_empty_values: true,
      columns: (header: string[]) => this.#columnsOf(header),
      on_record: (row: Record<string, string>, { lines }) => (this.#add(row, lines), null),
    });
    this.#parsers.push(
      finished(parser.resume()).then(
        () => undefined,
        (error: unknown) => error,
      ),
    );
    return { write: (chunk) => parser.write(chunk), end: () => parser.end() };
  }

  async done(): Promise<void> {
    const failure = (await Promise.all(this.#parsers)).find(Boolean);
    const error = failure ?? (this.#headers.length < this.#parsers.length && new Error('it is empty'));
    if (error)
      throw new PlaygraphError(
        `${this.path} can't be read as ${AUDIT_TABLE}: ${causeOf(error)}. Give the file as metrics-utility wrote it.`,
      );
  }

  #columnsOf(header: readonly string[]): string[] {
    const columns = header.map((name) => name.trim().toLowerCase());
    const missing = ['host_name', 'job_remote_id', 'created', 'canonical_facts'].find(
      (each) => !columns.includes(each),
    );
    if (missing) throw new Error(`its first line has no column ${missing}`);
    this.#headers.push(columns);
    return columns;
  }

  #add(row: Readonly<Record<string, string>>, line: number): void {
    if (this.#headers.at(-1)?.some((column) => !(column in row))) throw new Error(`line ${line} is cut short`);
    const { host_name: name = '', job_remote_id: id = '', created = '' } = row;
    if (!/^\s*\d+(\.0)?\s*$/.test(id)) throw new Error(`job_remote_id on line ${line} is not a number`);
    const job = remember(this.jobs, Number(id), () => ({
      template: row.job_template_name ?? '',
      organization: row.organization_name || null,
      stored: timeOf(created, line),
      names: new Set<string>(),
    }));
    job.names.add(name);
  }
}

/** PostgreSQL writes `2026-11-02 10:00:00.5+00`. A time without a zone is in UTC. */
function timeOf(text: string, line: number): number {
  const [, day, time, hours = '+00', minutes = '00'] =
    /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d[\d:.]*)(?:Z|([+-]\d\d):?(\d\d)?)?$/.exec(text.trim()) ?? [];
  const parsed = Date.parse(`${day}T${time}${hours}:${minutes}`);
  if (Number.isNaN(parsed)) throw new Error(`created on line ${line} is not a time such as 2026-11-02 10:00:00+00`);
  return parsed;
}
