// For how many of the modules that maintainers wrote a query for does the drafter give a working one, without theirs?
// Usage: node test/bench/drafts.js ANSIBLE_COLLECTIONS [--core 2.18] [--only NAMESPACE.NAME] [--generate] [--list]
// A draft is judged on results that are built here from the RETURN samples and from what the maintainers' query reads.
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parse } from 'yaml';
import { settingsOf } from '../../dist/api/options.js';
import { NodeTable } from '../../dist/awx/node-table.js';
import { generate } from '../../dist/index.js';
import { Drafter } from '../../dist/queries/draft/drafter.js';
import { Judge } from '../../dist/queries/judge/judge.js';
import { shippedQuery } from '../../dist/queries/shipped/shipped-query.js';
import { noDraftInWords, noteInWords } from '../../dist/report/sentences/drafts.js';
import { resultsFor } from './draft-results.js';
import { withJq, withProject } from '../../bin/using.js';

const FILE = 'extensions/audit/event_query.yml';
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    core: { type: 'string', default: '2.22' },
    only: { type: 'string', multiple: true },
    generate: { type: 'boolean' },
    list: { type: 'boolean' },
  },
});
const [root] = positionals;
const options = { isolated: true, ansibleCore: flags.core };
const NO_RESOURCE = [
  { changed: false, msg: 'It failed.', invocation: { module_args: { name: 'a', serial: 'b' } } },
  { changed: true, msg: 'All items completed', results: [{ item: 'a', ansible_loop_var: 'item' }] },
];

const leaves = (value) => (typeof value === 'object' ? Object.values(value ?? {}).flatMap(leaves) : [String(value)]);

async function outputsOf(jq, program, result) {
  if (await jq.compile(program)) return [];
  const [{ outputs = [] }] = await jq.run(program, [JSON.stringify(result)]);
  return outputs;
}

/**
 * `same`: each node holds a value that the maintainers' identity holds. `other`: sound nodes, by another identifier or
 * of another thing. `none`: no node, or a loss.
 */
async function judge(jq, draft, theirs, results) {
  for (const result of NO_RESOURCE) if ((await outputsOf(jq, draft, result)).length > 0) return 'none';
  let verdict = 'none';
  for (const result of results) {
    const table = new NodeTable();
    if (table.add('', { outputs: await outputsOf(jq, draft, result) }).length > 0) return 'none';
    if (table.size === 0) continue;
    // Some of their queries give a list of records, which AWX refuses. What they meant to count is plain all the same.
    const ids = (await outputsOf(jq, theirs, result)).flat().flatMap((record) => leaves(record?.canonical_facts));
    const holds = (row) => ids.some((id) => id.length > 3 && row.name.toLowerCase().includes(id.toLowerCase()));
    if (table.rows().every(holds)) return 'same';
    verdict = 'other';
  }
  return verdict;
}

async function measure(name, copy, queries, jq, project) {
  const { sourceCollection: collection, rootScope: scope, docs } = project.catalog;
  const cases = [];
  for (const fqcn of collection.pluginNames('modules').map((each) => `${name}.${each}`)) {
    const theirs = (queries[fqcn] ?? queries[`${name}.*`])?.query;
    const { path, module } = scope.resolve(fqcn);
    if (!theirs || module !== fqcn) continue;
    const key = queries[fqcn] ? 'exact' : 'wildcard';
    const results = resultsFor(docs.of(path, scope.collections), theirs, flags.core, key);
    const sample = shippedQuery(fqcn, collection.version)?.sample;
    const outputs = await Promise.all(results.map((result) => outputsOf(jq, theirs, result)));
    // A wildcard serves only the modules that it gives a node for.
    if (key === 'exact' || outputs.flat().length > 0) cases.push({ fqcn, key, theirs, results, sample });
  }
  const drafter = new Drafter(new Judge(project, jq), collection, scope.collections);
  const draftAlone = async ({ fqcn }) => {
    const draft = await drafter.draft(fqcn, async () => undefined);
    return draft.code
      ? { fqcn, reason: noDraftInWords(draft) }
      : { fqcn, query: draft.query, note: draft.notes.map(noteInWords).join(' ') };
  };
  const drafts = flags.generate
    ? await generate(copy, options).then(({ drafts, skipped }) => [...drafts, ...skipped])
    : await Promise.all(cases.map(draftAlone));
  const rows = [];
  for (const { fqcn, key, theirs, results, sample } of cases) {
    const { query, reason, note } = drafts.find((each) => each.fqcn === fqcn);
    // The sample of a shipped query was written from the code, so it holds where the docs are stale.
    const verdict = query ? await judge(jq, query, theirs, sample ? [...results, sample] : results) : 'skipped';
    if (flags.list && verdict !== 'same') console.log(verdict, fqcn, reason ?? query.split('\n', 2).join(' '));
    rows.push({ name, key, verdict, isUntyped: note?.includes('No standard device type') });
  }
  return rows;
}

function summary(rows) {
  const count = (...verdicts) => rows.filter(({ verdict }) => verdicts.includes(verdict)).length;
  const counts = Object.fromEntries(['same', 'other', 'none', 'skipped'].map((each) => [each, count(each)]));
  const working = `${((100 * count('same', 'other')) / rows.length).toFixed(1)}%`;
  return { modules: rows.length, ...counts, working, untyped: rows.filter(({ isUntyped }) => isUntyped).length };
}

const names = readdirSync(root)
  .filter((namespace) => /^\w+$/.test(namespace))
  .flatMap((namespace) => readdirSync(join(root, namespace)).map((name) => `${namespace}.${name}`))
  .filter((name) => existsSync(join(root, ...name.split('.'), FILE)) && (flags.only?.includes(name) ?? true));
const scratch = mkdtempSync(join(tmpdir(), 'playgraph-drafts-'));
const rows = [];
try {
  for (const name of names) {
    const [home, copy] = [join(root, ...name.split('.')), join(scratch, name)];
    cpSync(home, copy, { recursive: true, filter: (path) => !/(extensions|docs|__pycache__)$/.test(path) });
    const queries = parse(readFileSync(join(home, FILE), 'utf8'), { uniqueKeys: false });
    const work = (project) => withJq((jq) => measure(name, copy, queries, jq, project));
    rows.push(...(await withProject(copy, settingsOf('generate', options), 'collections', work)));
  }
} finally {
  rmSync(scratch, { recursive: true });
}
const groups = [...names, 'exact', 'wildcard']
  .map((group) => [group, rows.filter(({ name, key }) => name === group || key === group)])
  .filter(([, each]) => each.length > 0);
console.table(Object.fromEntries(groups.map(([group, each]) => [group, summary(each)])));
