// Six commands judge queries. Given the same query and the same results, they must come to the same verdict.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apply, check, generate, replay } from '../../src/index.js';
import { coverIn, eventsOf, QUERIES, queryFileOf } from '../support/cover.js';
import { collection, folderOf, play, scanFolder } from '../support/index.js';
import { holds } from './support.js';

const [MODULE, SIBLING] = ['acme.cloud.server', 'acme.cloud.server_info'];
const FIELDS = '{id: {type: str}, name: {type: str}, zone: {type: str}, tags: {type: dict}}';
const documented = (key) => `RETURN = '''\n${key}: {type: list, contains: ${FIELDS}}\n'''\nimport cloud_sdk`;

/** Mostly the first choice, so that a query seldom has more than one or two faults. */
const mostly = (sound, ...others) =>
  fc.oneof(
    { arbitrary: fc.constant(sound), weight: 3 },
    { arbitrary: fc.noBias(fc.constantFrom(...others)), weight: 1 },
  );
const queries = fc
  .tuple(
    mostly('.servers[]?', '.servers[]', '.machines[]?', '.servers', '.servers[]? | select(.zone == "a")'),
    mostly('name: "vm:\\(.id)"', 'name: .id', 'name: .name', 'name: .label', 'name: "same"', 'name: ""', 'other: 1'),
    mostly('{id}', '{zone}', '{id, uuid}', '{}', '{id, place: {zone}}'),
    mostly('{device_type: "virtual_machine"}', '{tags}', '{tags: (.tags // {})}', '{size: .name.nullable}', 'null'),
    mostly(['', ''], ['[', ']'], ['', ' // null'], ['', ' | ]']),
  )
  .map(
    ([start, name, identity, facts, [before, after]]) =>
      `${before}${start} | {${name}, canonical_facts: ${identity}, facts: ${facts}}${after}`,
  );

const server = fc.tuple(fc.nat(3), fc.boolean()).map(([number, isTagged]) => ({
  id: `s-${number}`,
  name: `web-${number % 3}`,
  zone: 'ab'[number % 2],
  ...(isTagged && { tags: { team: 'a' } }),
}));
const results = fc.array(
  fc.array(server, { maxLength: 3 }).map((servers) => ({ changed: true, servers })),
  { minLength: 1, maxLength: 3 },
);

const errorsIn = (rows, key) => [
  ...new Set(rows.filter(({ severity }) => severity === 'error').map((row) => row[key])),
];
const namesIn = ({ nodes }) => nodes.map(({ name }) => name);
const loses = ({ losses }, what) => losses.some(({ consequence }) => consequence === what);

test('scan, check, apply, replay, generate and cover agree', async () => {
  const seen = new Set();
  await holds(40, queries, results, async (query, real) => {
    const files = {
      'site.yml': play(`${MODULE}:`, `${SIBLING}:`),
      ...collection('acme.cloud', {
        modules: [],
        files: {
          'plugins/modules/server.py': documented('servers'),
          'plugins/modules/server_info.py': documented('found'),
          [QUERIES]: queryFileOf({ [MODULE]: query }),
        },
      }),
    };
    const [project, forGenerate] = [folderOf(files), folderOf(files)];
    const samples = folderOf({ [`${MODULE}.json`]: JSON.stringify(real) });
    const job = join(folderOf({ job: eventsOf(...real.map((result) => [MODULE, result])) }), 'job');
    const options = { isolated: true, project };

    const [applied, replayed] = [await apply(MODULE, real, options), await replay(job, options)];
    const shown = errorsIn(applied.losses, 'reason').sort();
    expect([namesIn(replayed), errorsIn(replayed.losses, 'reason').sort()]).toEqual([namesIn(applied), shown]);

    // check has an error for each that the results show, and for each that apply warns of beside them.
    const checked = async (evidence) =>
      errorsIn((await check(project, { isolated: true, only: ['queries'], ...evidence })).findings, 'rule').sort();
    const found = await checked({ samples });
    const elsewhere = applied.diagnostics.filter(({ code }) => code === 'query-broken');
    expect(await checked({ events: [job] })).toEqual(found);
    expect(found).toEqual(expect.arrayContaining(shown));
    expect(found).toHaveLength(shown.length + elsewhere.length);
    expect(replayed.diagnostics).toEqual(applied.diagnostics);

    const { tasks, diagnostics } = (await scanFolder(project, { samples })).coverage;
    const warns = (wanted) => diagnostics.some(({ code }) => code === wanted);
    const isBlocked = tasks[0].reason === 'query-broken';
    // Neither the docs nor the results have these keys, though only a result with a server can prove that a fault.
    const readsStrayKey = /machines|label|uuid/.test(query);
    const isDoubted = tasks[0].reason === 'query-unproven';
    if (found.length === 0) {
      expect([tasks[0].status, diagnostics]).toEqual([isDoubted || readsStrayKey ? 'unknown' : 'covered', []]);
      // scan doubts only a query that gave no node, and that check warns of.
      const { findings } = await check(project, { isolated: true, only: ['queries'], samples });
      const isWarnedOf = findings.some(
        ({ severity, message }) => severity === 'warning' && /^Not proven/.test(message),
      );
      if (isDoubted) expect([applied.nodes, isWarnedOf]).toEqual([[], true]);
    }
    if (applied.nodes.length > 0 && !applied.jobLost && elsewhere.length === 0) expect(isBlocked).toBe(false);
    if (applied.nodes.length === 0 && shown.length > 0) expect(isBlocked || applied.jobLost).toBe(true);
    if (applied.jobLost) expect(warns('job-loses-nodes')).toBe(true);
    if (loses(applied, 'report-lost')) expect(warns('job-stops-report') || warns('job-loses-nodes')).toBe(true);

    // cover overrides a query only for an error of check, and then the job and the usage report are safe.
    const covered = await coverIn(project, { events: [job] });
    const written = covered.queries.find(({ module }) => module === MODULE);
    const after = await replay(job, options);
    if (found.length === 0 && !isDoubted) expect(written).toBeUndefined();
    if (isBlocked) expect(written ?? covered.left.find(({ module }) => module === MODULE)).toBeDefined();
    expect([after.jobLost, loses(after, 'report-lost')]).toEqual([false, false]);
    if (found.join() === 'query-nested-fact' && !readsStrayKey) expect(namesIn(after)).toEqual(namesIn(applied));

    const home = join(forGenerate, 'collections/ansible_collections/acme/cloud');
    await generate(home, { isolated: true, write: true, events: [job] });
    const listed = { changed: false, found: [{ id: 's-9', name: 'db', zone: 'a', tags: { team: 'b' } }] };
    const [byGenerate, byCover] = await Promise.all(
      [forGenerate, project].map(async (each) => namesIn(await apply(SIBLING, listed, { ...options, project: each }))),
    );
    // Only cover can repair an identity, since it overrides the module's own query too.
    if (!query.includes('place') || byGenerate.length > 0) expect(byGenerate).toEqual(byCover);
    for (const each of [found.length === 0 ? 'sound' : 'faulty', isBlocked && 'blocked', written?.origin])
      seen.add(each);
  });
  expect([...seen]).toEqual(expect.arrayContaining(['sound', 'faulty', 'blocked', 'repaired', 'events']));
});
