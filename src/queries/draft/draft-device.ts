import type { Jq } from '../../awx/jq/run.js';
import { nodesOfEach } from '../compare/nodes-given.js';
import { ADDRESS, DEVICE_IDENTITY, findDevice, invocationNaming } from '../shipped/device-query.js';
import { writeProgram } from '../write-program.js';
import type { Draft, NoDraft } from './draft.js';
import type { Device } from './find-device.js';

const LABEL = 'device';
const EXAMPLE = 'device1.example.org';

/** A query for a device, named as the shipped ones name it. `others` are the collection's queries, whose names hold. */
export async function draftDevice(
  jq: Jq,
  device: Device,
  others: AsyncIterable<readonly [model: string, program: string]>,
): Promise<Pick<Draft, 'query' | 'notes' | 'model'> | NoDraft> {
  const deviceType = device.type ?? LABEL;
  const naming = { name: '.id', identity: DEVICE_IDENTITY };
  const query = `${ADDRESS}\n${writeProgram([{ find: findDevice(device), naming, deviceType }], {})}`;
  const note = { code: 'counts-device', option: device.options.join() } as const;
  const result = { changed: true, ...invocationNaming(device, EXAMPLE) };
  let rival: string | undefined;
  for await (const [model, program] of others) {
    if (program.includes(naming.identity)) break;
    const [given] = program.includes('invocation') ? await nodesOfEach(jq, program, [result]) : [];
    if (given?.rows.length === 1 && given.rows[0]?.name.includes(EXAMPLE))
      return { query: program, notes: [note, { code: 'follows', label: LABEL, model }], model };
    // The volumes of an array have the type of the array, and are other nodes.
    if (program.includes(`"${deviceType}"`) && !deviceType.endsWith('_storage')) rival ??= model;
  }
  return rival === undefined ? { query, notes: [note] } : { code: 'cannot-follow', label: LABEL, model: rival };
}
