// Some faults lie only in what a query says about a node. A step at its end mends those, and every name stays.
import { guessDeviceType } from '../../base/device-types.js';
import { breaks, type Fault } from '../judge/fault.js';

const FLATTEN_FACTS = '(.facts | objects | .[] | iterables) |= tojson';
// Sorted keys keep equal identities equal, and one that holds a null stays as it is, so that AWX still drops it.
const FLATTEN_IDENTITY = [
  '(.canonical_facts | objects | .[] | iterables | select(all(..; . != null)))',
  '  |= (walk(if type == "object" then to_entries | sort_by(.key) | from_entries else . end) | tojson)',
].join('\n');

export const isRepairable = (fault: Fault): boolean =>
  breaks(fault) && (fault.kind === 'query-nested-fact' || fault.kind === 'query-facts-missing');

/** @param mayChangeIdentity False where another module's query goes on giving the old one, which would lose the job. */
export function withRepairs(program: string, module: string, fault: Fault, mayChangeIdentity: boolean): string {
  const type = guessDeviceType(module.slice(module.lastIndexOf('.') + 1));
  const steps = [
    ...(fault.kind === 'query-facts-missing' ? [`.facts //= {${type ? `device_type: "${type}"` : ''}}`] : []),
    FLATTEN_FACTS,
    ...(mayChangeIdentity ? [FLATTEN_IDENTITY] : []),
  ];
  return [program.trimEnd(), ...steps].join('\n| ');
}

/** Whether a query is another one with a repair. The events that called for it may not be given again. */
export const isRepairOf = (repaired: string, program: string): boolean =>
  repaired.startsWith(program.trimEnd()) && repaired.slice(program.trimEnd().length).includes(FLATTEN_FACTS);
