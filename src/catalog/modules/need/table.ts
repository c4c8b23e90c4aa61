import { packageText } from '../../../base/package.js';
import { splitFqcn } from '../../plugins.js';
import type { Need } from './judge.js';

/** What `bin/need-table.js` writes. Each collection is one text of ` module:index`, which needs no parsing. */
interface Table {
  readonly needs: readonly Need[];
  readonly collections: Readonly<Record<string, string>>;
}

let table: Table | undefined;

/** How a module of the `ansible` package was judged, by its code there. */
export function shippedNeed(fqcn: string): Need | undefined {
  table ??= JSON.parse(packageText('dist/catalog/modules/need/table.json')) as Table;
  const [collection, name] = splitFqcn(fqcn);
  const modules = Object.hasOwn(table.collections, collection) ? table.collections[collection] : undefined;
  const at = modules?.indexOf(` ${name}:`) ?? -1;
  return modules && at >= 0 ? table.needs[parseInt(modules.slice(at + name.length + 2), 10)] : undefined;
}
