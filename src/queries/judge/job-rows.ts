import { isStored } from '../../awx/drop-records.js';
import type { JqOutcome } from '../../awx/jq/run.js';
import { NodeTable, type NodeRow } from '../../awx/node-table.js';
import { pythonText } from '../../awx/python-values.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { deviceTypeOf, DEVICE_TYPES, nearestDeviceType, snakeCase } from '../../base/device-types.js';
import type { Harm } from './fault.js';

/** One job's rows. It tells what AWX drops, and also what AWX stores without complaint though the count is then wrong. */
export class JobRows {
  readonly table = new NodeTable();

  /** Counts what a query gave for one event. */
  add(action: string, outcome: JqOutcome): Harm[] {
    if (!('outputs' in outcome)) return this.table.add(action, outcome);
    const ofThisEvent = new Map<NodeRow, string>();
    return outcome.outputs.flatMap((output): Harm[] => {
      const drops = this.table.add(action, { outputs: [output] });
      if (!isObject(output) || (drops.length > 0 && !isStored(output))) return drops;
      const row = this.table.rowOf(output.canonical_facts ?? null) as NodeRow;
      const name = pythonText(output.name ?? null);
      const earlierName = ofThisEvent.get(row) ?? name;
      ofThisEvent.set(row, earlierName);
      if (row.count === 1) return [...drops, ...harmsOfRow(row)];
      // Between two events a resource may be renamed, but not within one.
      if (earlierName === name) return otherKindIn(row, action, name, output);
      return [{ kind: 'query-identity-shared', consequence: 'record-dropped', names: [earlierName, name] }];
    });
  }
}

function harmsOfRow(row: NodeRow): Harm[] {
  const harms: Harm[] = [];
  const path = nestedValueIn('canonical_facts', row.canonical_facts) ?? nestedValueIn('facts', row.facts);
  if (path !== undefined) harms.push({ kind: 'query-nested-fact', consequence: 'report-lost', path });
  if (row.name === '') harms.push({ kind: 'query-false-node', consequence: 'record-dropped', hasEmptyName: true });
  return harms;
}

/** metrics-utility puts each value of these two objects in a Python set, which takes no dict and no list. */
function nestedValueIn(column: string, value: Json): string | undefined {
  const key = isObject(value)
    ? Object.keys(value).find((each) => value[each] && typeof value[each] === 'object')
    : undefined;
  return key === undefined ? undefined : `${column}.${key}`;
}

/** A machine and a share that both have the id 1 make one row. Two spellings of one type are not two kinds. */
function otherKindIn(row: NodeRow, action: string, name: string, record: JsonObject): Harm[] {
  const types = [deviceTypeOf(row.facts), deviceTypeOf(record.facts)].filter((type) => type !== undefined);
  if (row.name === name || types.length < 2 || types[0] === types[1]) return [];
  const [first, second] = types.map((type) => nearestDeviceType(type, DEVICE_TYPES) ?? snakeCase(type));
  if (first === second) return [];
  const other = row.events[0] === action ? undefined : row.events[0];
  return [{ kind: 'query-identity-shared', consequence: 'record-dropped', names: [row.name, name], types, other }];
}
