import { NEED_KINDS, type Need, type NeedKind } from '../catalog/modules/need/judge.js';
import type { ModuleRow } from '../coverage/types.js';
import { count, place, plain } from './terminal.js';

const MEANINGS: Readonly<Record<NeedKind, string>> = {
  resource: 'it manages something other than the inventory host, so it needs a query',
  host: 'it acts on the inventory host, which AWX counts already',
  'no-node': 'it manages nothing that counts as a node, so it needs no query',
  unsure: 'the evidence is missing or mixed, so it is taken to need a query',
};

/** Why a module was judged as it was, and how to overrule that. */
export function renderNeed(
  row: Pick<ModuleRow, 'fqcn' | 'tasks' | 'status' | 'detail' | 'query' | 'assumed'> & { readonly need: Need },
): string {
  const { fqcn, tasks, status, detail, query, need } = row;
  const because = detail ?? (query ? `Its query is under the key ${query.key}, at ${place(query)}.` : '');
  const other = need.kind === 'host' || need.kind === 'no-node' ? 'resource' : 'no-node';
  return [
    `${plain(fqcn)} is classed as ${need.kind}: ${MEANINGS[need.kind]}.`,
    `  Evidence: ${plain(need.because)}`,
    `  Status: ${status}, in ${count(tasks, 'task')}. ${plain(because)}`.trimEnd(),
    ...(row.assumed
      ? ["  Its collection is not installed, so this comes from playgraph's built-in index of public collections."]
      : []),
    `  To overrule this, set the module to one of ${NEED_KINDS.join(', ')} in .playgraph.yml, for example:`,
    '    need:',
    `      ${/^[\w.]+$/.test(fqcn) ? fqcn : plain(JSON.stringify(fqcn))}: ${other}`,
  ]
    .map((line) => `${line}\n`)
    .join('');
}
