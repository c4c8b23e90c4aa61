import { afterAll, expect, test } from 'vitest';
import { Jq } from '../../src/awx/jq/run.js';
import { ADDRESS, findDevice } from '../../src/queries/shipped/device-query.js';

const jq = new Jq();
afterAll(() => jq[Symbol.asyncDispose]());

async function named(device, args, result = { changed: true }) {
  const input = JSON.stringify({ ...result, invocation: { module_args: args } });
  const [{ outputs }] = await jq.run(`${ADDRESS}\n${findDevice(device)}`, [input]);
  return outputs.map(({ id }) => id).filter(Boolean);
}

test.each([
  ['bmc1.example.org', ['bmc1.example.org']],
  ['https://admin:secret@BMC1.example.org:443/redfish/v1', ['bmc1.example.org']],
  ['10.0.0.1:8443', ['10.0.0.1:8443']],
  ['[FD00::1]:443', ['fd00::1']],
  ['fd00::443', ['fd00::443']],
  ['fd00::1:80', ['fd00::1:80']],
  ['VALUE_SPECIFIED_IN_NO_LOG_PARAMETER', []],
  ['$REDACTED$', []],
  ['', []],
  [null, []],
  [['a'], []],
])('the address %j names %j', async (baseuri, names) => {
  expect(await named({ options: ['baseuri'] }, { baseuri })).toEqual(names);
});

test.each([
  [{ server: 'LB1', server_port: 443 }, ['lb1']],
  [{ server: 'lb1', server_port: null }, ['lb1']],
  [{ server: 'lb1', server_port: 8443 }, ['lb1:8443']],
  [{ server: 'fd00::1', server_port: '8443' }, ['[fd00::1]:8443']],
  [{ server: 'fd00::1' }, ['fd00::1']],
  [{ server: null, server_port: 8443 }, []],
  [null, []],
  ['text', []],
])('the provider %j names %j', async (provider, names) => {
  expect(await named({ options: ['provider.server'], port: 'provider.server_port' }, { provider })).toEqual(names);
});

test('the first option that is given names the device', async () => {
  expect(await named({ options: ['peer', 'host'] }, { peer: null, host: 'a' })).toEqual(['a']);
  expect(await named({ options: ['peer', 'host'] }, { peer: 'b', host: 'a' })).toEqual(['b']);
});

test('a device that did not answer is no node', async () => {
  expect(await named({ options: ['host'] }, { host: 'a' }, { changed: false, msg: 'Timed out.' })).toEqual([]);
  expect(await named({ options: ['host'] }, { host: 'a' }, { changed: false })).toEqual(['a']);
});
