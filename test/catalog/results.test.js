import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { resultOfCode } from '../../src/catalog/modules/results/from-code.js';
import { resultOfPowerShell } from '../../src/catalog/modules/results/from-powershell.js';
import { folderOf } from '../support/index.js';

/** `…` marks a dict that may have more keys, and `?` a value that is not always there. */
function shown({ kind, fields = {}, item, isClosed, isOptional }) {
  const members = Object.entries(fields).map(([name, each]) => name + shown(each));
  const form = { dict: `{${members.join(' ')}${isClosed ? '' : '…'}}`, list: `[${item ? shown(item) : ''}]` }[kind];
  return (isOptional ? '?' : '') + (form ?? '');
}

test.each([
  ['m.exit_json(a=1, b=dict(c=x))', '{a b{c}}'],
  ['m.exit_json(a=1)\nm.exit_json(b=[{"id": e.id} for e in x])', '{a b[{id}]}'],
  ['r = {"a": {}}\nr["a"]["b"] = 1\nr.update(c=2)\nm.exit_json(**r)', '{a{b} c}'],
  ['r = {}\nif old:\n  r["id"] = 1\nm.exit_json(vm=r, sid=x if y else None)', '{vm{id?} sid?}'],
  ['r = {}\nif state == "present":\n  r["id"] = 1\nm.exit_json(**r)', '{id}'],
  [
    'def f():\n  return dict(a=1)\ndef g(r):\n  r["b"] = 1\ndef main():\n  r = f()\n  g(r)\n  m.exit_json(**r)',
    '{a b}',
  ],
  [
    'class A:\n  def f(self):\n    self.r = {"a": 1}\ndef main():\n  o = A()\n  o.r["b"] = 1\n  m.exit_json(**o.r)',
    '{a b}',
  ],
  ['xs = []\nxs.append({"a": 1})\nm.exit_json(xs=xs)', '{xs[{a}]}'],
  ['r = {"a": 1}\nfill(r)\nm.exit_json(**r)', '{a…}'],
  ['r = {"a": 1}\nalias = r\nm.exit_json(**r)', '{a…}'],
  ['r = {"a": 1}\nr[key] = 1\nm.exit_json(**r)', '{a…}'],
  ['m.exit_json(a=1, **api.get())', '{a…}'],
  ['def f():\n  return f()\nm.exit_json(**f())', '{…}'],
  ['class A(B):\n  def f(self):\n    self.shared = {"a": 1}\n    m.exit_json(**self.shared)', '{a…}'],
])('%j returns %s', (code, expected) => {
  expect(shown(resultOfCode(`${code}\n`, 'self.shared.update(more)'))).toBe(expected);
});

test('code that is nested or repeated without end gives an unknown value', () => {
  const keys = Array.from({ length: 1000 }, (_, index) => `r["k${index}"] = 1\n`).join('');
  expect(shown(resultOfCode(`r = {}\n${keys}m.exit_json(**r)\n`, ''))).toBe('{…}');
  expect(shown(resultOfCode(`m.exit_json(a=${'('.repeat(5000)}{}${')'.repeat(5000)})\n`, ''))).toBe('{a}');
});

test.each([
  ['$module.Result.vm = $vm', '{vm}'],
  ['$module.Result.vm = 1; $module.Result[$key] = 2', '{vm…}'],
])('%j returns %s', (code, expected) => {
  expect(shown(resultOfPowerShell(code))).toBe(expected);
});

const RECORD = '{name: .id, canonical_facts: {id: .id}, facts: {device_type: "vpc"}}';
async function findingsOf(queries, files) {
  const all = {
    'galaxy.yml': '{namespace: acme, name: cloud, version: 1.0.0}',
    'extensions/audit/event_query.yml': JSON.stringify(
      Object.fromEntries(Object.entries(queries).map(([key, query]) => [`acme.cloud.${key}`, { query }])),
    ),
    ...Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name.includes('/') ? name : `plugins/modules/${name}.py`, text]),
    ),
  };
  const { findings } = await check(folderOf(all), { isolated: true, only: ['queries'] });
  return findings
    .filter(({ severity, details }) => severity !== 'info' || details?.proven === false)
    .map(({ severity, rule }) => `${severity} ${rule}`);
}

const VM = 'import sdk\nm.exit_json(vm=dict(id=vm.id, name=vm.name))';
const VMS = 'import sdk\nm.exit_json(vms=[dict(id=vm.id, uuid=vm.uuid) for vm in vms])';
const TESTED = '- {vm: {}, register: made}\n- assert: {that: ["made.vm.id is defined"]}';

test.each([
  ['a key that the code never returns', { vm: `.server | values | ${RECORD}` }, { vm: VM }, ['error query-no-output']],
  [
    'a key that a helper may return',
    { vm: `.server | values | ${RECORD}` },
    { vm: `from ..module_utils.a import b\n${VM}`, 'plugins/module_utils/a.py': 'm.exit_json(server=1)' },
    ['warning query-no-output'],
  ],
  [
    'a key that only the tests show',
    { vm: `.vm | values | ${RECORD}` },
    { vm: 'm.exit_json(**api())', 'tests/integration/targets/vm/tasks/main.yml': TESTED },
    [],
  ],
  [
    'a wildcard that misses a list',
    { '*': `.vm | values | ${RECORD}` },
    { vm: VM, vms: VMS },
    ['error query-no-output'],
  ],
  [
    'a wildcard that passes over a token',
    { '*': `.vm | values | ${RECORD}` },
    { vm: VM, token: 'm.exit_json(token="a")' },
    [],
  ],
  [
    'a fallback in the identity',
    { vm: `.vm | values | ${RECORD.replace('{id: .id}', '{id: (.id // "none")}')}` },
    { vm: VM },
    ['warning query-identity-unstable'],
  ],
  [
    'a list that is iterated twice',
    { vms: RECORD.replaceAll('.id', '.vms[]?.id') },
    { vms: VMS },
    ['error query-name-collision'],
  ],
  [
    'a wildcard and a key that share a name',
    { vms: `.vms[]? | ${RECORD.replace('{id: .id}', '{id, uuid}')}`, '*': `.vm | values | ${RECORD}` },
    { vm: VM, vms: VMS },
    ['warning query-identity-split', 'warning query-name-collision'],
  ],
])('%s', async (_, queries, files, expected) => {
  expect((await findingsOf(queries, files)).sort()).toEqual(expected);
});
