import type { CollectionIndex, IndexedCollection } from '../catalog/sources/index-format.js';
import { columns, count, plain } from './terminal.js';

export function renderIndexList({ collections, ansibleCore }: CollectionIndex): string {
  const rows = collections.map((each) => [
    each.name,
    plain(each.version ?? '-'),
    each.modules.length,
    each.roles.length,
    queriesOf(each),
    plain(each.licenses.join(', ')),
  ]);
  const lines = columns([['Collection', 'Version', 'Modules', 'Roles', 'Queries', 'Licence'], ...rows], '');
  return `${lines.join('\n')}\n\n${count(collections.length, 'collection')}${ansibleCore ? ` for ansible-core ${plain(ansibleCore)}` : ''}.\n`;
}

function queriesOf({ files }: IndexedCollection): string {
  const external = Object.keys(files).filter((path) => path.startsWith('extensions/audit/external_queries/')).length;
  if ('extensions/audit/event_query.yml' in files) return 'embedded';
  return external > 0 ? count(external, 'external file') : '-';
}

/** One collection a line: small enough to commit, and a diff shows which changed. */
export function renderIndexJson({ collections, ...rest }: CollectionIndex): string {
  return `${JSON.stringify(rest).slice(0, -1)},"collections":[\n${collections.map((each) => JSON.stringify(each)).join(',\n')}\n]}\n`;
}
