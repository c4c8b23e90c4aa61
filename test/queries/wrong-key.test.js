// A query or a `RETURN` that has the resource under another key than the module does.
import { describe, expect, test } from 'vitest';
import { apply, check } from '../../src/index.js';
import { QUERIES, queryFileOf } from '../support/cover.js';
import { collectionOf, drafted, one } from '../support/drafts.js';
import { folderOf, scanFolder } from '../support/index.js';

const RECORD = '{name: .id, canonical_facts: {id}, facts: {device_type: "virtual_machine"}}';
const GUARDED = `select(.id | strings | length > 0) | ${RECORD}`;
const SERVER = { returns: { server: one('id', 'label', 'zone', 'ipv4') } };
const FOUND = { changed: true, server: { id: 'a', zone: 'b', ipv4: '192.0.2.1' } };

const withQuery = (query, module = SERVER, files = {}) =>
  collectionOf({ server: module }, { [QUERIES]: queryFileOf({ 'sky.cloud.server': query }), ...files });
const samplesOf = (results) => folderOf({ 'sky.cloud.server.json': JSON.stringify(results) });
async function silenceOf(folder, options) {
  const { findings } = await check(folder, { isolated: true, only: ['queries'], ...options });
  return findings.find(({ rule }) => rule === 'query-no-output');
}

describe('a query that tests values and gives nothing on a real result', () => {
  test.each([
    ['a typo in the first key', `[.srever] | flatten[] | objects | ${GUARDED}`, '.srever (did you mean .server?)'],
    [
      'another first key',
      `[.machine, .machines] | flatten[] | objects | ${GUARDED}`,
      '.machine (did you mean .server?)',
    ],
    ['a typo before an iteration', `[.srever] | .[] | objects | ${GUARDED}`, '.srever (did you mean .server?)'],
    ['a typo in an inner key', `.server | objects | {id: .idd} | ${GUARDED}`, '.idd (did you mean .id?)'],
    [
      'a test that the resource passes',
      `(.servr // empty) | select(.zone == "b") | ${GUARDED}`,
      '.servr (did you mean .server?)',
    ],
  ])('is broken with %s', async (_, query, cause) => {
    const [project, samples] = [withQuery(query), samplesOf([FOUND])];
    const finding = await silenceOf(project, { samples });
    expect(finding).toMatchObject({
      severity: 'error',
      message: expect.stringContaining(`docs and code have ${cause}.`),
    });
    expect((await scanFolder(project, { samples })).coverage.modules[0].reason).toBe('query-broken');
    const { losses } = await apply('sky.cloud.server', [FOUND], { project, isolated: true });
    expect(losses).toMatchObject([{ severity: 'error', reason: 'query-no-output' }]);
    expect((await silenceOf(project)).severity).toBe('warning');
  });

  const typo = `[.srever] | flatten[] | objects | ${GUARDED}`;
  const other = `[.machine] | flatten[] | objects | ${GUARDED}`;
  test.each([
    ['a removal', typo, [{ ...FOUND, invocation: { module_args: { state: 'absent' } } }]],
    ['check mode', typo, [{ changed: true, server: {}, api: { timeout: 60 } }]],
    ['a failure', typo, [{ ...FOUND, failed: true }]],
    ['a module without docs', other, [FOUND], {}],
    ['a key that the code sets', other, [FOUND], { ...SERVER, code: 'out["machine"] = found' }],
    ['a key that the docs list', other, [FOUND], { returns: { ...SERVER.returns, machine: { type: 'dict' } } }],
    ['a key that another real result has', other, [FOUND, { server: { id: 'b' }, machine: { id: '' } }]],
    ['a field that the API may add', `.server | objects | {id: .attached_to} | ${GUARDED}`, [FOUND]],
    ['a field that differs in a digit', `.server | objects | {id: .ipv6} | ${GUARDED}`, [FOUND]],
    ['a short field that differs in a letter', `.server | objects | {id: .ip} | ${GUARDED}`, [FOUND]],
    ['a test that the resource fails', `(.srever // empty) | select(.zone == "a") | ${GUARDED}`, [FOUND]],
    ['a fallback beside a test', `((.server | select(.zone == "a")), .servers) | objects | ${GUARDED}`, [FOUND]],
  ])('is not proven broken by %s', async (_, query, results, module = SERVER) => {
    const [project, samples] = [withQuery(query, module), samplesOf(results)];
    expect((await silenceOf(project, { samples })).message).toMatch(/^Not proven/);
    expect((await scanFolder(project, { samples })).coverage.modules[0].reason).toBe('query-unproven');
  });
});

test.each([
  [
    'its record',
    `.srever | values | ${RECORD} | select(.name) | {name, canonical_facts, facts}`,
    '.srever (did you mean .server?)',
  ],
  ['a fact that it sets', `.srever | values | ${RECORD} | .facts.infra_type = "x"`, '.srever (did you mean .server?)'],
  [
    "a function's object",
    'def node: {key: .id}; .srever | values | node | {name: (.name // .key), canonical_facts: {key}, facts: {}}',
    '.srever (did you mean .server?)',
  ],
  ['another branch', `(.server | select(false) | {uuid: .id}), (.server | .uuid | values) | ${RECORD}`, '.uuid'],
  ['its own value', `.server | {uuid: (.label | .uuid?)} | select(.uuid) | ${RECORD}`, '.uuid'],
  ['a word that is only alike', `.server | select(.name) | ${RECORD}`, '.name'],
])('the fields that the docs lack are not confused by %s', async (_, query, fields) => {
  const { message } = await silenceOf(withQuery(query, { returns: { server: one('id', 'label', 'ram') } }));
  expect(message).toContain(`The module's docs do not list ${fields}. `);
});

describe('a module that hands its key to a base class', () => {
  const BASE = {
    'plugins/module_utils/base.py':
      'class Base:\n  def end(self, found):\n    self.result["api"] = {}\n    self.result[self.namespace] = found\n    self.module.exit_json(**self.result)\n',
  };
  const handing = (returns, code = 'Base(module, namespace="sky_server").end()') => ({
    returns: { api: one('endpoint'), ...returns },
    code: `from ..module_utils.base import Base\n${code}`,
  });
  const draftOf = (module) => drafted(collectionOf({ server: module }, BASE));

  test.each([
    ['an argument', handing({ server: one('id') })],
    ['an attribute', handing({ server: one('id') }, 'class Server(Base):\n  namespace = "sky_server"')],
    ["another module's docs", handing({ sky_volume: one('id') })],
    ['docs that agree', handing({ sky_server: one('id') })],
  ])('is drafted by that key, with %s', async (_, module) => {
    const { names } = await draftOf(module);
    expect(await names('server', { sky_server: { id: 'a' } }, { server: { id: 'b' } })).toHaveLength(1);
    expect(await names('server', { server: { id: 'b' }, sky_volume: { id: 'c' } })).toEqual([]);
  });

  test('keeps a documented key that its code sets too', async () => {
    const { names } = await draftOf(handing({ server: one('id') }, 'Base(namespace="extra").result["server"] = vm'));
    expect(await names('server', { server: { id: 'b' } })).toHaveLength(1);
  });

  test('gets no draft if several documented keys are never set', async () => {
    const { draft, reason } = await draftOf(handing({ server: one('id'), volume: one('id') }));
    expect(draft('server')).toBeUndefined();
    expect(reason('server')).toMatch(/identifier/);
  });

  test('check passes a query that follows the code, and warns of one that follows the docs', async () => {
    const silenceWith = (key) =>
      silenceOf(withQuery(`.${key} | values | ${RECORD}`, handing({ server: one('id') }), BASE));
    expect(await silenceWith('sky_server')).toBeUndefined();
    expect((await silenceWith('server')).severity).toBe('warning');
  });
});

describe('a module that spreads its resource over the result', () => {
  const SPREADS = 'found = fetch("server")\nmodule.params["id"] = found["id"]\nmodule.exit_json(**found)';
  const REAL = { changed: true, id: 'a', label: 'web' };
  const namesOf = async (module, result) => (await drafted(collectionOf({ server: module }))).names('server', result);

  test.each([
    ['listed fields', one('id', 'label')],
    ['a sample', { type: 'dict', sample: { id: 'x', label: 'y' } }],
    ['a sample in a list', { type: 'dict', sample: [{ id: 'x', label: 'y' }] }],
  ])('is drafted without the key that RETURN gives, with %s', async (_, server) => {
    expect(await namesOf({ returns: { server }, code: SPREADS }, REAL)).toHaveLength(1);
  });

  test.each([
    ['an item', `found["server"] = vm\n${SPREADS}`],
    ['a keyword', SPREADS.replace('**found', 'server=vm, **found')],
    ['a dictionary', `${SPREADS}\nfound.update({"server": vm})`],
    ['code that sets the id itself', `found["id"] = vm.id\n${SPREADS}`],
    ['code that never reads the id', 'found = fetch()\nmodule.exit_json(**found)'],
  ])('keeps the key with %s', async (_, code) => {
    expect(
      await namesOf({ returns: { server: one('id') }, code }, { changed: true, server: { id: 'a' } }),
    ).toHaveLength(1);
  });

  test('check passes a query that follows the code, and a real result disproves one that follows the docs', async () => {
    const module = { returns: { server: one('id', 'label') }, code: SPREADS };
    const wrapped = withQuery(`[.server] | flatten[] | objects | ${GUARDED}`, module);
    expect(await silenceOf(withQuery(GUARDED, module))).toBeUndefined();
    expect(await silenceOf(wrapped)).toMatchObject({ severity: 'warning' });
    expect(await silenceOf(wrapped, { samples: samplesOf(REAL) })).toMatchObject({
      severity: 'error',
      message: expect.stringContaining("The module's code does not return .server."),
    });
  });
});
