import { parse } from 'csv-parse/sync';
import { PlaygraphError } from '../base/errors.js';
import type { JsonObject } from '../base/json.js';
import { looksLikeUrl } from './git-url.js';

/** What a header may call each field of a source. */
const COLUMNS: Readonly<Record<string, RegExp>> = {
  source: /^(source|src|path|location|(git|scm|clone|repo(sitory)?)?url|repo(sitory)?)$/,
  name: /^((repo(sitory)?|project)?name|project)$/,
  ref: /^(ref|(scm)?branch|tag|commit)$/,
  license: /^licen[sc]e$/,
};

const DELIMITERS = [',', ';', '\t', '|'];

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

const fieldOf = (cell: string): string | undefined =>
  Object.keys(COLUMNS).find((field) => COLUMNS[field]?.test(cell.toLowerCase().replace(/[^a-z]/g, '')));

const isHeader = ({ cells }: Row): boolean =>
  cells.some((cell) => fieldOf(cell) === 'source') && !cells.some((cell) => /[/\\]/.test(cell) && looksLikeUrl(cell));

/** Whether a list was saved by a spreadsheet. A plain line has no quotes, and names no columns. */
export function isCsv(path: string, text: string): boolean {
  const first = /^[ \t]*[^\s#].*/m.exec(text)?.[0].trim() ?? '';
  if (first.startsWith('{')) return false;
  const cells = first.split(/[,;\t|]/);
  return (
    /\.[ct]sv$/i.test(path) ||
    /^("|sep=)/.test(first) ||
    (cells.length > 1 && !looksLikeUrl(first) && cells.some((cell) => fieldOf(cell) === 'source'))
  );
}

/** The fields of each source, with its line. Title rows above the header and empty rows are passed over. */
export function csvSources(given: string, shown: string): { line: number; fields: JsonObject }[] {
  const declared = /^"?sep=(.)"?\n/.exec(given);
  const text = declared ? given.slice(declared[0].length - 1) : given;
  const tables = (declared ? [declared[1] ?? ','] : DELIMITERS).flatMap((delimiter) => {
    const rows = rowsOf(text, delimiter);
    return rows ? { rows, header: rows.findIndex(isHeader) } : [];
  });
  const headed = tables.find(({ header }) => header >= 0);
  if (headed) {
    const [header, ...rows] = headed.rows.slice(headed.header);
    const fields = header?.cells.map(fieldOf) ?? [];
    // Exports that were joined repeat their header.
    return rows
      .filter(({ cells }) => cells.join() !== header?.cells.join())
      .map(({ line, cells }) => ({
        line,
        fields: Object.fromEntries(
          Object.keys(COLUMNS).map((field) => [field, cells[columnOf(field, header, fields)] ?? null]),
        ),
      }));
  }
  const isOneColumn = tables.length > 0 && tables.every(({ rows }) => rows.every(({ cells }) => cells.length === 1));
  if (isOneColumn)
    return (tables[0]?.rows ?? []).map(({ line, cells }) => ({ line, fields: { source: cells[0] ?? null } }));
  throw new PlaygraphError(
    tables.length === 0
      ? `${shown} is not valid CSV: a quote is not closed.`
      : `${shown} is CSV with several columns, and no header says which is the source. Add one, such as source,name,ref,license.`,
  );
}

/** A column with the field's own name goes before one that only may mean it. */
function columnOf(field: string, header: Row | undefined, fields: readonly (string | undefined)[]): number {
  const exact = header?.cells.findIndex((cell) => cell.toLowerCase() === field) ?? -1;
  const url =
    field === 'source'
      ? (header?.cells.findIndex((cell, index) => fields[index] === field && /url/i.test(cell)) ?? -1)
      : -1;
  return [exact, url].find((index) => index >= 0) ?? fields.indexOf(field);
}

function rowsOf(text: string, delimiter: string): Row[] | undefined {
  try {
    const settings = {
      delimiter,
      info: true,
      relax_column_count: true,
      relax_quotes: true,
      comment: '#',
      comment_no_infix: true,
    };
    const records = parse(text, settings) as unknown as { record: string[]; info: { lines: number } }[];
    return records
      .map(({ record, info }) => ({
        line: info.lines,
        cells: record
          .slice(0, record.findLastIndex((cell) => cell.trim() !== '') + 1)
          .map((cell) => unquoted(cell.trim())),
      }))
      .filter(({ cells }) => cells.length > 0);
  } catch {
    return undefined;
  }
}

/** A space before a quote makes it part of the cell. */
function unquoted(cell: string): string {
  return /^"[^"]*"$/.test(cell) ? cell.slice(1, -1) : cell;
}
