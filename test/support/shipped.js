import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { NodeTable } from '../../src/awx/node-table.js';
import { shippedFile } from '../../src/queries/shipped/read-shipped.js';
import { ROOT } from './index.js';

/** Each collection that has a shipped file, with its data. */
export const SHIPPED = readdirSync(join(ROOT, 'src/queries/shipped'))
  .filter((name) => name.endsWith('.yml'))
  .map((name) => [name.slice(0, -4), shippedFile(name.slice(0, -4))]);

/** What AWX makes of these results of one module, in a table that other modules may share. */
export async function count(jq, program, results, table = new NodeTable()) {
  const outcomes = await jq.run(
    program,
    results.map((result) => JSON.stringify(result)),
  );
  const drops = outcomes.flatMap((outcome) => table.add('', outcome));
  return { names: outcomes.flatMap(({ outputs = [] }) => outputs.map(({ name }) => name)), drops };
}
