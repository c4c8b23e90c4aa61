import { afterAll, describe, expect, test } from 'vitest';
import { Jq } from '../../src/awx/jq/run.js';
import { satisfies } from '../../src/catalog/versions.js';
import { shippedQuery } from '../../src/queries/shipped/shipped-query.js';
import { SHIPPED } from '../support/shipped.js';

const jq = new Jq();
afterAll(() => jq[Symbol.asyncDispose]());

const GIVES = ['unnamed', 'invocation', 'no-node', 'varies', 'node'];
const DEVICE_KEYS = ['modules', 'options', 'port', 'type', 'versions', 'reached', 'sample', 'blank'];
const RULE_KEYS = ['modules', 'versions', 'when', 'gives', 'because', 'result'];

const lowestOf = (range = '') => />=(\d[\d.]*)/.exec(range)?.slice(1) ?? [];
const modulesOf = (file) => [...new Set((file.queries ?? []).flatMap(({ modules }) => modules))];
const isValue = (value) => value === null || typeof value === 'string' || typeof value === 'boolean';

/** The results that a rule makes a claim about, each with whether the query should find a node in it. */
function claimsOf({ gives, result = { changed: true } }) {
  if (gives === 'unnamed' || gives === 'no-node') return [{ result, hasNode: false }];
  if (gives !== 'invocation') return [];
  return [
    { result, hasNode: true },
    { result: { ...result, invocation: undefined }, hasNode: false },
  ];
}

/** A module may have one query for each range of versions, and a rule must hold for all that it reaches. */
function programsOf(collection, file, module, rule) {
  const ranges = file.queries.filter(({ modules }) => modules.includes(module)).map(({ versions }) => versions);
  const queries = [file.versions, rule.versions, ...ranges]
    .flatMap((range) => lowestOf(range))
    .filter((version) => satisfies(version, rule.versions ?? '*'))
    .map((version) => shippedQuery(`${collection}.${module}`, version));
  return new Set(queries.filter((query) => query?.fits).map((query) => query.program()));
}

describe.each(SHIPPED.filter(([, file]) => file.tasks))('the task rules of %s', (collection, file) => {
  const counted = modulesOf(file);

  test('are well formed, and name modules that have a query', () => {
    for (const rule of file.tasks) {
      const { modules = [], when = {}, gives, because } = rule;
      expect(RULE_KEYS).toEqual(expect.arrayContaining(Object.keys(rule)));
      expect(GIVES).toContain(gives);
      expect(modules.filter((name) => !counted.includes(name))).toEqual([]);
      expect(Object.entries(when).filter(([, values]) => ![values].flat().every(isValue))).toEqual([]);
      if (gives !== 'node') expect(because).toMatch(/^[A-Z].* .*\.$/);
    }
  });

  test('say what the shipped queries find', async () => {
    const byProgram = new Map();
    for (const [index, rule] of file.tasks.entries()) {
      const claims = claimsOf(rule);
      if (claims.length === 0) continue;
      for (const module of rule.modules ?? counted) {
        const where = `rule ${index + 1}, ${module}`;
        const programs = programsOf(collection, file, module, rule);
        if (rule.modules) expect(programs.size, `${where}: no query for these versions`).toBeGreaterThan(0);
        for (const program of programs)
          byProgram.set(program, [...(byProgram.get(program) ?? []), ...claims.map((claim) => ({ where, ...claim }))]);
      }
    }
    for (const [program, claims] of byProgram) {
      const outcomes = await jq.run(
        program,
        claims.map(({ result }) => JSON.stringify(result)),
      );
      // A query that fails has no outputs, and so meets neither claim.
      const found = outcomes.map(({ outputs }, index) => [claims[index].where, outputs && outputs.length > 0]);
      expect(found).toEqual(claims.map(({ where, hasNode }) => [where, hasNode]));
    }
  });
});

test.each(SHIPPED.filter(([, file]) => file.devices))('the devices of %s name modules and options', (_, file) => {
  for (const device of file.devices) {
    expect(DEVICE_KEYS).toEqual(expect.arrayContaining(Object.keys(device)));
    expect(device.modules.join(' ')).toMatch(/^[\w*]+( [\w*]+)*$/);
    expect(device.options.join(' ')).toMatch(/^\w+([. ]\w+)*$/);
  }
});
