import { expect, test } from 'vitest';
import { counted, expected, provePlatform } from '../support/platforms.js';

const run = provePlatform('cloudstack');

const countedIn = (job) => counted(run.replay(run.jobs[job].artifacts).nodes);
const heldAs = (...names) => expected(run.held.filter(({ called }) => names.includes(called)));

test('the job that lists leaves out the destroyed instance', () => {
  expect(JSON.stringify(run.jobs.list.results)).toContain('Destroyed');
  expect(countedIn('list')).toEqual(heldAs('web', 'db', 'batch'));
});

// ansible-core routes the short name to an action plugin of another collection, and AWX looks that name up.
test('a network counts although its task resolves to ansible.netcommon', () => {
  expect(run.jobs.make.results.map((result) => result.resolved_action)).toContain('ansible.netcommon.network');
  expect(countedIn('make')).toEqual(expect.arrayContaining(heldAs('front')));
});

test('the job that changes counts no snapshot, no rule and no restarted network', () => {
  expect(countedIn('change')).toEqual(heldAs('db', 'data', 'shop', 'r-4-VM', 'balance'));
});

test('the job that deletes counts just what it removed', () => {
  const left = new Set(run.left.map(({ name }) => name));
  expect(run.held.length - left.size).toBe(6);
  expect(countedIn('delete')).toEqual(expected(run.held.filter(({ name }) => !left.has(name))));
});
