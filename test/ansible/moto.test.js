// Real modules on an emulated AWS. What must be counted comes from moto, never from the queries.
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { PACKAGE, runJob } from '../support/ansible.js';
import { startMoto } from '../support/emulators.js';
import { copyOf, fixture, folderOf, must, playgraph, ROOT } from '../support/index.js';

const REGIONS = ['us-east-1', 'eu-west-1'];
const INSTALLED = ['--isolated', '--collections-path', PACKAGE.collections];

let moto, covered, atFirst, held;
const jobs = {};

const census = () =>
  JSON.parse(must(join(PACKAGE.bin, 'python3'), [join(ROOT, 'test/ansible/moto_census.py'), moto.url, ...REGIONS]));

beforeAll(async () => {
  covered = copyOf(fixture('moto'));
  const { status, stderr } = playgraph(['cover', covered, ...INSTALLED]);
  expect(status, stderr).toBe(0);

  moto = await startMoto();
  vi.stubEnv('ANSIBLE_PIPELINING', 'true');
  atFirst = census();
  for (const name of ['make', 'list', 'change']) jobs[name] = runJob(covered, PACKAGE, `${name}.yml`);
  held = census();
  jobs.delete = runJob(covered, PACKAGE, 'delete.yml');
}, 1_200_000);
afterAll(() => moto?.stop());

const replay = (project, ...events) =>
  JSON.parse(playgraph(['replay', ...events, '--project', project, '--format', 'json', ...INSTALLED]).stdout);

/** AWX counts from events alone, so those of all four runs under one ident are one job. */
const asOneJob = () => {
  const lines = Object.values(jobs).flatMap(({ events }) => events.map((event) => JSON.stringify(event)));
  return join(folderOf({ 'events.jsonl': lines.join('\n') }), 'events.jsonl');
};

const counted = (nodes) => nodes.map(({ name, facts }) => `${facts.device_type} ${name}`).sort();
const expected = (resources) => resources.map(({ name, kind }) => `${kind} ${name}`).sort();

test('the runs hold twelve kinds of resource, loops, skipped items, made-up ids and failures', () => {
  expect(new Set(held.map(({ kind }) => kind)).size).toBeGreaterThanOrEqual(12);
  const eventsOf = (job, kind) => job.events.filter(({ event }) => event === kind);
  expect(eventsOf(jobs.make, 'runner_item_on_skipped')).toHaveLength(2);
  expect(eventsOf(jobs.change, 'runner_on_failed')).toHaveLength(3);
  expect(jobs.change.results.map(({ res }) => res.route_table?.id)).toContain('rtb-xxxxxxxx');
});

test('one job counts exactly what moto holds', () => {
  const { jobLost, jobs: replayed, nodes, losses } = replay(covered, asOneJob());
  expect({ jobLost, jobs: replayed.length }).toEqual({ jobLost: false, jobs: 1 });
  expect(losses.filter(({ consequence }) => consequence !== null)).toEqual([]);
  expect(counted(nodes)).toEqual(expected(held));
});

test('several jobs count each resource once between them', () => {
  const { jobLost, jobs: replayed, nodes, distinct } = replay(covered, ...Object.values(jobs).map((j) => j.artifacts));
  expect({ jobLost, jobs: replayed.length }).toEqual({ jobLost: false, jobs: 4 });
  expect([...new Set(counted(nodes))]).toEqual(expected(held));
  expect(distinct.total).toBe(held.length);
});

test('the job that makes counts what it asked for, and the job that lists counts all', () => {
  const made = held.filter(({ name, implicit }) => !implicit && !atFirst.some((each) => each.name === name));
  expect(counted(replay(covered, jobs.make.artifacts).nodes)).toEqual(expected(made));
  expect(counted(replay(covered, jobs.list.artifacts).nodes)).toEqual(expected(held));
});

test('the job that deletes counts the instances that it ends', () => {
  const { nodes } = replay(covered, jobs.delete.artifacts);
  expect(counted(nodes).filter((each) => each.startsWith('virtual_machine'))).toEqual(
    expected(held.filter(({ kind }) => kind === 'virtual_machine')),
  );
});

test("without cover, the collection's own queries lose the job", () => {
  const { jobLost, distinct } = replay(fixture('moto'), asOneJob());
  expect({ jobLost, total: distinct.total }).toEqual({ jobLost: true, total: 0 });
});
