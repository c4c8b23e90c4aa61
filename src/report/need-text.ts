import { NEED_KINDS, type Need, type NeedKind } from '../catalog/modules/need/judge.js';
import type { ModuleRow } from '../coverage/types.js';
import { count, place, plain } from './terminal.js';

const MEANINGS: Readonly<Record<NeedKind, string>> = {
  resource: 'it works on something that is in no inventory, so it needs a query',
  host: 'it acts on the inventory host, which AWX counts already',
  'no-node': 'it touches no node',
  unsure: 'the evidence is missing or mixed, so it is taken to need a query',
};

/** Why a module was judged as it was, and how to overrule that. */
export function renderNeed(
  row: Pick<ModuleRow, 'fqcn' | 'tasks' | 'status' | 'detail' | 'query' | 'assumed'> & { readonly need: Need },
): string {
  const { fqcn, tasks, status, detail, query, need } = row;
  const because = detail ?? (query ? `The key ${query.key} at ${place(query)} serves it.` : '');
  const other = need.kind === 'host' || need.kind === 'no-node' ? 'resource' : 'no-node';
  return [
    `${plain(fqcn)} is ${need.kind}: ${MEANINGS[need.kind]}.`,
    `  Evidence: ${plain(need.because)}`,
    `  Status: ${status}, in ${count(tasks, 'task')}. ${plain(because)}`.trimEnd(),
    ...(row.assumed ? ['  Its collection is not installed, so this rests on the built-in index.'] : []),
    `  To overrule it, write one of ${NEED_KINDS.join(', ')} in .playgraph.yml:`,
    '    need:',
    `      ${/^[\w.]+$/.test(fqcn) ? fqcn : plain(JSON.stringify(fqcn))}: ${other}`,
  ]
    .map((line) => `${line}\n`)
    .join('');
}
