import { stringify } from 'csv-stringify/sync';
import type { NodesReport } from '../coverage/nodes-report.js';
import { deviceTypeOf } from '../queries/node-table.js';
import { withoutControls } from './terminal.js';

type Cell = string | number | null | undefined;

/** CSV as spreadsheets open it: marked as UTF-8, and with no cell that they would take for a formula. */
export function csv(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const string = (text: string): string => withoutControls(text).replace(/^(?=\s*[=+\-@＝＋－＠]|[\t\r])/, "'");
  return stringify([header, ...rows] as Cell[][], {
    bom: true,
    record_delimiter: 'windows',
    quoted_match: /[\n;\t]/,
    cast: { string },
  });
}

export function renderNodesCsv({ nodes, jobs }: NodesReport): string {
  const rows = nodes.map((node) => {
    const job = jobs.find(({ name }) => name === node.job) ?? jobs[0];
    return [
      node.name,
      deviceTypeOf(node.facts),
      JSON.stringify(node.canonical_facts),
      JSON.stringify(node.facts),
      node.events.join(' '),
      node.count,
      job?.name,
      job?.lost ? 'no' : 'yes',
    ];
  });
  return csv(['name', 'device_type', 'canonical_facts', 'facts', 'events', 'count', 'job', 'stored'], rows);
}
