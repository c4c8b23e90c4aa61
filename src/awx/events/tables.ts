// Events as the rows of a table: CSV from psql or a log search, and the COPY blocks of pg_dump.
import type { JsonObject } from '../../base/json.js';
import { onDemand } from '../../base/package.js';
import { withoutCopyEscapes } from './json-texts.js';

const csv = onDemand<typeof import('csv-parse/sync')>('csv-parse/sync');

const CSV_COLUMN = /(?:^|,)"?(?:event|event_data|_raw|_source|message)"?(?:,|$)/;

export interface Table {
  /** The row that this line ends. `more` is a line that ends none, and `end` the one that closes the table. */
  take(line: string): JsonObject | 'more' | 'broken' | 'end';
  /** Whether the last line left a row unfinished. */
  readonly isInRow: boolean;
}

/** The table that starts with this line, if one does. */
export function tableAt(line: string, isFirst: boolean): Table | undefined {
  const copied = line.startsWith('COPY ') ? /\(([^()]*)\) FROM stdin;$/.exec(line)?.[1] : undefined;
  if (copied !== undefined) return copyTable(namesIn(copied));
  const isHeader = isFirst && /^["\w@]/.test(line) && !line.includes('":') && CSV_COLUMN.test(line);
  return isHeader ? new CsvTable(namesIn(line)) : undefined;
}

const namesIn = (header: string): string[] => header.split(',').map((name) => name.replaceAll('"', '').trim());

function rowOf(columns: readonly string[], cells: readonly (string | null)[]): JsonObject | 'broken' {
  if (cells.length !== columns.length) return 'broken';
  return Object.fromEntries(columns.map((name, index) => [name, cells[index] || null]));
}

function copyTable(columns: readonly string[]): Table {
  return {
    isInRow: false,
    take(line) {
      if (line === '\\.') return 'end';
      // A dump of the whole database has other tables too.
      if (!columns.includes('event_data')) return 'more';
      return rowOf(
        columns,
        line.split('\t').map((cell) => (cell === '\\N' ? null : withoutCopyEscapes(cell))),
      );
    },
  };
}

class CsvTable implements Table {
  isInRow = false;
  readonly #lines: string[] = [];

  constructor(private readonly columns: readonly string[]) {}

  take(line: string): JsonObject | 'more' | 'broken' {
    if (!this.isInRow && line === '') return 'more';
    this.#lines.push(line);
    // A line break lies within a cell exactly when an odd number of quotes precedes it.
    if (line.split('"').length % 2 === 0) this.isInRow = !this.isInRow;
    if (this.isInRow) return 'more';
    const { parse, CsvError } = csv();
    try {
      return rowOf(this.columns, parse(this.#lines.splice(0).join('\n'))[0] ?? []);
    } catch (error) {
      if (error instanceof CsvError) return 'broken';
      throw error;
    }
  }
}
