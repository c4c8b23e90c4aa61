import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply, check } from '../../src/index.js';
import { folderOf, playgraph, ROOT } from '../support/index.js';

const FILE = 'extensions/audit/event_query.yml';
const fields = (...names) => `{${names.map((name) => `${name}: {type: str}`).join(', ')}}`;
const modules = {
  vm: `vm: {type: dict, contains: ${fields('name', 'id', 'moid')}}`,
  vm_info: `vms: {type: list, contains: ${fields('name', 'id')}}`,
  subnet: fields('vpc_id', 'subnet_id', 'name'),
  bucket: `bucket: {type: dict, sample: '{"name": "a", "owner_id": "b"}'}`,
  reboot: fields('msg'),
};
const collectionWith = (files) =>
  folderOf({
    'galaxy.yml': '{namespace: acme, name: own, version: 1.2.0, readme: README.md, authors: [acme]}',
    ...Object.fromEntries(
      Object.entries(modules).map(([name, returns]) => [
        `plugins/modules/${name}.py`,
        `RETURN = """\n${returns}\n"""\nraise SystemExit`,
      ]),
    ),
    ...files,
  });

test('a write says why a module has no draft, also when there is nothing to write', () => {
  const project = collectionWith();
  const write = () => playgraph(['generate', project, '--write']).stderr;
  expect(write()).toContain('Comments in that file give the reason');
  const [, reason] = /^# Not drafted: (.*)\.$/m.exec(readFileSync(join(project, FILE), 'utf8'));
  expect(write()).toBe(`Drafted 0 queries. 1 module got no draft.\n  ${reason}\n`);
});

test('a write adds no second comment for a module whose comment is in other words', () => {
  const project = collectionWith({ [FILE]: '# Not drafted: acme.own.reboot: it has no identifier.\n{}\n' });
  playgraph(['generate', project, '--write']);
  expect(readFileSync(join(project, FILE), 'utf8').match(/Not drafted: acme\.own\.reboot/g)).toHaveLength(1);
});

test('drafts pass check, and give one resource one node', async () => {
  const project = collectionWith();
  expect(playgraph(['generate', project, '--write', '--infra-type', 'private_cloud']).stderr).toMatch(
    /^Drafted 4 queries.* 1 module got no draft/,
  );
  expect((await check(project, { isolated: true })).findings).toEqual([]);
  const nodeOf = async (module, result) =>
    (await apply(module, result, { project, isolated: true })).nodes.map(({ name, canonical_facts, facts }) => ({
      name,
      canonical_facts,
      facts,
    }));
  const vm = [
    {
      name: 'acme.own:vm:1',
      canonical_facts: { id: 'acme.own:vm:1' },
      facts: { device_type: 'virtual_machine', infra_bucket: 'compute', infra_type: 'private_cloud', name: 'web' },
    },
  ];
  expect([
    await nodeOf('vm', { vm: { id: '1', name: 'web', moid: 'm' } }),
    await nodeOf('vm_info', { vms: [null, { id: 1, name: 'web' }, {}] }),
  ]).toEqual([vm, vm]);
  expect(await nodeOf('subnet', { vpc_id: 'v', subnet_id: 's' })).toMatchObject([
    { canonical_facts: { id: 'acme.own:subnet:s' } },
  ]);
  expect(await nodeOf('bucket', { bucket: { name: 'b' } })).toMatchObject([
    { canonical_facts: { id: 'acme.own:bucket:b' }, facts: { device_type: 'object_storage' } },
  ]);
  expect(readFileSync(join(project, FILE), 'utf8')).toContain(
    '# Not drafted: acme.own.reboot: its code and docs show no identifier',
  );
});

test('--write keeps what is there, follows its identity, and is idempotent', () => {
  const existing = "# Ours\r\nacme.own.vm:  # keep\r\n  query: '.vm | {name: .id, canonical_facts: {vm_id: .id}}'";
  const project = collectionWith({ [FILE]: existing });
  const written = () => playgraph(['generate', project, '--write']) && readFileSync(join(project, FILE), 'utf8');
  const first = written();
  expect(first.startsWith(existing)).toBe(true);
  expect(first).toMatch(/acme.own.vm_info:\r\n( .*\r\n)+ .*\{vm_id: .id\}/);
  expect(written()).toBe(first);
});

test('--write adds to a file in flow style', async () => {
  const project = collectionWith({ [FILE]: '{acme.own.reboot: {query: empty}}' });
  playgraph(['generate', project, '--write']);
  expect((await check(project, { isolated: true })).summary.queries).toBe(5);
});

test('--module and --external', () => {
  const cwd = folderOf();
  expect(playgraph(['generate', collectionWith(), '--module', 'subnet']).stdout.match(/^acme\S+/gm)).toEqual([
    'acme.own.subnet:',
  ]);
  expect(playgraph(['generate', collectionWith(), '--module', 'subnt'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean subnet?'),
  });
  playgraph(['generate', collectionWith(), '--external'], { cwd });
  expect(readdirSync(cwd)).toEqual(['acme.own.1.2.0.yml']);
});

test('an installed collection can be given by name, but is never written to', () => {
  const named = (...args) => playgraph(['generate', ...args, '--isolated'], { cwd: join(ROOT, 'examples/platform') });
  expect(named('acme.cloud', '--missing').stdout).toContain('acme.cloud.volume:');
  expect(named('acme.cloud', '--write')).toMatchObject({ status: 2, stderr: expect.stringContaining('--write needs') });
  expect(named('acme.gone')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('acme.gone is not installed'),
  });
});
