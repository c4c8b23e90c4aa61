import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply, check, replay } from '../../src/index.js';
import { eventsOf, QUERIES, queryFileOf } from '../support/cover.js';
import { collection, folderOf, play, playgraph, scanFolder, schemaErrors } from '../support/index.js';

const SERVER = 'server: {type: dict, returned: always, contains: {id: {type: str}, name: {type: str}}}';
const record = ({ name = '.id', identity = '{id}', facts = '', type = 'virtual_machine' } = {}) =>
  `{name: ${name}, canonical_facts: ${identity}, facts: {device_type: "${type}"${facts && `, ${facts}`}}}`;

/** A project with a task for each module, from `{module: [query, its Python]}`. */
function projectOf(modules) {
  const entries = Object.entries(modules);
  const queries = Object.fromEntries(entries.map(([name, [query]]) => [`acme.cloud.${name}`, query]));
  const code = entries.map(([name, [, text = `RETURN = '${SERVER}'`]]) => [`plugins/modules/${name}.py`, text]);
  return folderOf({
    'site.yml': play(...Object.keys(queries).map((key) => `${key}:`)),
    ...collection('acme.cloud', {
      modules: [],
      files: { ...Object.fromEntries(code), [QUERIES]: queryFileOf(queries) },
    }),
  });
}
const jobOf = (...results) =>
  join(folderOf({ job: eventsOf(...results.map(([name, result]) => [`acme.cloud.${name}`, result])) }), 'job');
const findingsOf = async (project, options) =>
  (await check(project, { isolated: true, only: ['queries'], ...options })).findings;
const brief = (rows) => rows.map(({ severity, rule, reason }) => `${severity} ${rule ?? reason}`);
const statusesOf = async (project, options) =>
  (await scanFolder(project, options)).coverage.tasks.map(({ status }) => status);

test.each(['flavour', 'nullable', 'null', '["has no null (null)"]'])(
  'a text that is indexed with %s is an error, whatever the word',
  async (key) => {
    const facts = `x: .name${key.startsWith('[') ? '' : '.'}${key}`;
    const project = projectOf({
      server: [`.server | values | ${record({ facts })}`, `RETURN = '${SERVER}'\nimport sdk`],
    });
    expect(brief(await findingsOf(project))).toEqual(['error query-runtime-error']);
    expect(await statusesOf(project)).toEqual(['blocked']);
  },
);

test.each([
  ['{type: dict, suboptions: {server: {type: str}}}', '.provider.server'],
  ['{type: dict, suboptions: {host: {type: str, aliases: [server]}}}', '.provider.server'],
  ['{type: dict}', '.provider.server'],
  ['{type: raw}', '.provider.server'],
  ['{type: list, elements: dict, suboptions: {server: {type: str}}}', '.provider[]?.server'],
  ['{type: list, elements: str}', '.provider[]?'],
])('the option %s is tried with its own type', async (spec, path) => {
  const code = `DOCUMENTATION = 'options: {provider: ${spec}}'\nRETURN = 'method: {type: str}'`;
  const query = `.invocation.module_args${path} | strings | ${record({ name: '.', identity: '{host: .}', type: 'load_balancer' })}`;
  const [project, release] = [projectOf({ pool: [query, code] }), { ansibleCore: '2.18' }];
  expect(brief(await findingsOf(project, release)).filter((each) => !each.startsWith('info'))).toEqual([]);
  expect(await statusesOf(project, release)).toEqual(['covered']);
  expect(await statusesOf(project)).toEqual(['blocked']);
});

test.each([
  [`.machines[]? | select(.kind == "VM") | ${record({ facts: 'state: (.states | .[0].type)' })}`, 'blocked'],
  [`.machines[]? | ${record({ facts: 'size: (.disks | keys | length)' })}`, 'blocked'],
  [`.rows[]? | select(.kind == "VM") | ${record()}`, 'covered'],
  [`(.machines // .rows)[]? | select(.kind == "VM") | ${record()}`, 'covered'],
])('for a module that returns only rows, %s is %s', async (query, status) => {
  const code = 'import sdk\nmodule.exit_json(changed=False, rows=sdk.rows())';
  expect(await statusesOf(projectOf({ sheet: [query, code] }))).toEqual([status]);
});

test('items that share an identity are an error in apply, replay and check', async () => {
  const project = projectOf({ guests: [`.guests[]? | ${record({ identity: '{machine}' })}`, ''] });
  const result = { guests: ['g-1', 'g-2'].map((id) => ({ id, machine: 'm-1' })) };
  const [job, expected] = [jobOf(['guests', result]), ['error query-identity-shared']];
  expect(brief((await apply('acme.cloud.guests', result, { project, isolated: true })).losses)).toEqual(expected);
  expect(brief((await replay(job, { project, isolated: true })).losses)).toEqual(expected);
  expect(brief(await findingsOf(project, { events: [job] }))).toEqual(expected);
});

test.each([
  ['two kinds', 'file_storage', '"share-\\(.id)"', ['error query-identity-shared']],
  ['two spellings of one kind', 'VM', '"share-\\(.id)"', []],
  ['one name under two types', 'file_storage', '"vm-\\(.id)"', []],
])('%s with one id', async (_, type, name, expected) => {
  const project = projectOf({
    vm: [`.vm | values | ${record({ name: '"vm-\\(.id)"' })}`, ''],
    share: [`.share | values | ${record({ name, type })}`, ''],
  });
  const results = [
    ['vm', { vm: { id: 1 } }],
    ['share', { share: { id: 1 } }],
  ];
  const samples = folderOf(
    Object.fromEntries(results.map(([module, each]) => [`${module}.json`, JSON.stringify(each)])),
  );
  const errors = async (options) =>
    brief(await findingsOf(project, options)).filter((each) => each.startsWith('error'));
  expect(brief((await replay(jobOf(...results), { project, isolated: true })).losses)).toEqual(expected);
  expect([await errors({ samples }), await errors({ events: [jobOf(...results)] })]).toEqual([expected, expected]);
  // In two jobs they are two rows.
  expect(await errors({ events: results.map((each) => jobOf(each)) })).toEqual([]);
});

test.each([
  ['an object in its text', { facts: 'place: {zone: .name}' }, 'error'],
  ['a list as a fallback', { facts: 'tags: (.labels // [])' }, 'error'],
  ['a documented dict', { facts: 'tags' }, 'error'],
  ['a list in the identity', { identity: '{ids: [.id]}' }, 'error'],
  ['a field of unknown type', { facts: 'extra' }, 'info'],
  ['a list that is joined', { facts: 'all: ([.id, .name] | join(" "))' }, undefined],
  ['the first item of a list', { facts: 'first: [.id, .name][0]' }, undefined],
])('%s as a fact is %s', async (_, parts, severity) => {
  const code = `RETURN = '${SERVER.replace('name:', 'tags: {type: dict}, extra: {type: complex}, name:')}'`;
  const project = projectOf({ server: [`.server | values | ${record(parts)}`, code] });
  expect((await findingsOf(project)).find(({ rule }) => rule === 'query-nested-fact')?.severity).toBe(severity);
  const { tasks, diagnostics } = (await scanFolder(project)).coverage;
  expect([tasks[0].status, diagnostics.map(({ code: each }) => each)]).toEqual([
    'covered',
    severity === 'error' ? ['job-stops-report'] : [],
  ]);
});

test('replay keeps a row with a nested fact, and says what it costs', async () => {
  const project = projectOf({ server: [`.server | values | ${record({ facts: 'tags' })}`] });
  const report = await replay(jobOf(['server', { server: { id: 'a', tags: {} } }]), { project, isolated: true });
  expect(report).toMatchObject({
    jobLost: false,
    nodes: [{ name: 'a' }],
    losses: [{ severity: 'error', consequence: 'report-lost', message: expect.stringContaining('facts.tags') }],
  });
  expect(schemaErrors('nodes', report)).toEqual([]);
});

test.each([
  ['an identifier', [{ machine: { id: 'a' } }], 'error'],
  ['an identifier at the top', [{ server_id: 'a' }], 'error'],
  ['only the id of a request', [{ meta: { request_id: 'a' } }], 'info'],
  ['an empty list where the query looks', [{ servers: [], subscription_id: 'a' }], 'info'],
  ['a removal', [{ changed: true, server_id: 'a', invocation: { module_args: { state: 'absent' } } }], 'info'],
  ["a loop's item with an id", [{ done: 'yes', ansible_loop_var: 'vm', vm: { id: 'a' } }], 'info'],
  ['a resource that the query filters out', [{ servers: [{ id: 'a', zone: 'b' }] }], 'warning'],
  ['a result beside one that gives a node', [{ machine: { id: 'a' } }, { servers: [{ id: 'b', zone: 'a' }] }], 'info'],
])('silence on %s is rated alike by apply and check', async (_, results, severity) => {
  const project = projectOf({ server: [`.servers[]? | select(.zone == "a") | ${record()}`, ''] });
  const samples = folderOf({ 'server.json': JSON.stringify(results) });
  const { losses } = await apply('acme.cloud.server', results, { project, isolated: true });
  expect(brief(losses)).toEqual([`${severity} query-no-output`]);
  expect((await findingsOf(project, { samples }))[0]?.severity ?? 'info').toBe(severity);
});

test('a module that the config calls no node may give none', async () => {
  const project = projectOf({ server: [`.server | values | ${record()}`, ''] });
  const config = join(folderOf({ 'config.yml': 'need: {acme.cloud.server: no-node}' }), 'config.yml');
  expect((await apply('acme.cloud.server', { key: { id: 'a' } }, { project, config, isolated: true })).losses).toEqual(
    [],
  );
});

test('apply warns of a fault that its result does not show', async () => {
  const project = projectOf({ server: [`if .server then .server | ${record()} else [] end`] });
  const args = ['apply', 'acme.cloud.server', '--project', project, '--isolated'];
  expect(playgraph(args, { input: '{"server": {"id": "a"}}' })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/fails on other results.*The query outputs an array.*result of a failed task/),
  });
});

test('check --events settles what the docs leave open, and then asks for no more', () => {
  const project = projectOf({ server: [`.server | values | ${record()}`, ''] });
  const said = (...args) => playgraph(['check', project, '--isolated', '--only', 'queries', '--verbose', ...args]);
  expect(said().stdout).toContain('To find out, give a real result');
  expect(said('--events', jobOf(['server', { server: { id: 'a' } }])).stdout).not.toContain('query-no-output');
  expect(said('--events', jobOf(['server', { vm: { id: 'a' } }]))).toMatchObject({ status: 1 });
  expect(said('--events', jobOf(['server', { vm: { size: 1 } }])).stdout).not.toContain('To find out');
});

test.each([
  ['network_device', /Choose one of switch, router, firewall/],
  ['Virtual Machine', /Did you mean virtual_machine/],
  ['security_group', /Did you mean firewall/],
  ['thing', /--explain query-taxonomy lists/],
])('the device type %s is offered what fits', async (type, advice) => {
  const project = projectOf({ server: [`.server | values | ${record({ type })}`] });
  expect((await findingsOf(project))[0].message).toMatch(advice);
});
