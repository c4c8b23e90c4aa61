// What users stored and wrote against must keep working. Never rewrite a stored file: add one for a new version.
import { join } from 'node:path';
import { Command, Help } from 'commander';
import Graph from 'graphology';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { apply, batch, buildIndex, check, scan, variables } from '../../src/index.js';
import { fixture, folderOf, play, playgraph, readJson, ROOT, schemaErrors } from '../support/index.js';
import { fileOf } from '../support/sources.js';

const PROJECT = fixture('every-kind');
const RESULTS = 'batch/results/every-kind';
const stored = (name) => fixture(`stored/${name}`);
const isolated = { isolated: true };

async function ofBatch(name) {
  const output = folderOf();
  await batch(fileOf('list.txt', PROJECT), output, isolated);
  return readJson(join(output, name));
}

/** The path and type of each field, with all the items of a list as one. */
function fieldsOf(value, path = '') {
  if (value === null) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) =>
    fieldsOf(item, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
}

test.each([
  ['coverage', `${RESULTS}/coverage.json`, async () => (await scan(PROJECT, isolated)).coverage],
  ['graph', `${RESULTS}/graph.json`, async () => (await scan(PROJECT, isolated)).graph.export()],
  ['findings', 'findings.json', () => check(PROJECT, { ...isolated, only: ['all'] })],
  ['variables', 'variables.json', () => variables(PROJECT, isolated)],
  ['index', 'index.json', () => buildIndex(PROJECT, isolated)],
  [
    'nodes',
    'nodes.json',
    () => apply('acme.cloud.vm', [{ vm: { id: 'a' } }, { vm: { id: null } }], { ...isolated, project: PROJECT }),
  ],
  ['batch', 'batch/summary.json', () => ofBatch('summary.json')],
  ['source', `${RESULTS}/metadata.json`, () => ofBatch('results/every-kind/metadata.json')],
  ['inventory', `${RESULTS}/inventory.json`, () => ofBatch('results/every-kind/inventory.json')],
])('a stored %s file fits the schema, and all its fields are still written', async (schema, name, make) => {
  const [earlier, written] = [readJson(stored(name)), new Set(fieldsOf(await make()))];
  expect(schemaErrors(schema, earlier)).toEqual([]);
  expect(fieldsOf(earlier).filter((field) => !written.has(field))).toEqual([]);
});

test('stored coverage is a baseline', () => {
  const gate = (source) =>
    playgraph(['scan', source, '--isolated', '--baseline', stored(`${RESULTS}/coverage.json`)]).status;
  expect([gate(PROJECT), gate(folderOf({ 'site.yml': play('acme.cloud.vm:') }))]).toEqual([0, 1]);
});

test('a stored graph loads whole', () => {
  const json = readJson(stored(`${RESULTS}/graph.json`));
  expect(Graph.from(json).export()).toEqual(json);
});

test('a stored config and its index are used', async () => {
  const source = { text: '- acme.cloud.machine: {name: a}\n- ping:' };
  const options = { config: stored('config.yml') };
  expect((await scan(source, options)).coverage).toMatchObject({
    ansibleCore: '2.18',
    tasks: [{ module: 'acme.cloud.vm', status: 'covered' }, { status: 'exempt' }],
  });
  expect((await check(source, options)).findings).toContainEqual(
    expect.objectContaining({ rule: 'unnamed-task', severity: 'error' }),
  );
});

test('a stored batch can be merged', () => {
  const output = folderOf();
  const { status } = playgraph(['batch', fileOf('list.txt', 'every-kind'), output, '--merge', stored('batch')], {
    cwd: fixture('.'),
  });
  expect(status).toBe(0);
  expect(readJson(join(output, 'summary.json'))).toMatchObject(readJson(stored('batch/summary.json')));
  expect(readJson(join(output, 'summary.json')).sources[0].summary.bypassing).toBe(0);
});

const headingOf = ({ helpGroupHeading = 'Options:' }) => helpGroupHeading.replace('Output:', 'Options:');

// A line may be added to these two snapshots, with `vitest -u`. Changing or removing one breaks users.
test('the commands and their flags', async () => {
  const program = new Command();
  for (const add of COMMANDS) add(program);
  const help = new Help();
  const lines = program.commands.map((command) => {
    const groups = help.groupItems(command.options, help.visibleOptions(command), headingOf);
    const flags = [...groups.values()].flat().map((option) => `  ${option.flags}\n`);
    return `${help.subcommandTerm(command)}\n${flags.join('')}`;
  });
  await expect(lines.join('')).toMatchFileSnapshot(stored('flags.txt'));
});

test('the public API', async () => {
  const entry = join(ROOT, 'dist/index.d.ts');
  const program = ts.createProgram([entry], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: [],
  });
  const checker = program.getTypeChecker();
  const isOurs = (symbol) => symbol?.declarations?.[0].getSourceFile().fileName.startsWith(join(ROOT, 'dist'));
  const printer = ts.createPrinter({ removeComments: true });
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  const resolved = (symbol) => (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

  // Each export, and each type of ours that one of them names.
  const reached = new Set(exported.map(resolved));
  const follow = (node) => {
    const symbol = ts.isIdentifier(node) ? resolved(checker.getSymbolAtLocation(node)) : undefined;
    if (isOurs(symbol) && ts.isSourceFile(symbol.declarations[0].parent)) reached.add(symbol);
    ts.forEachChild(node, follow);
  };
  for (const symbol of reached) symbol.declarations.forEach(follow);
  const texts = [...reached]
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap(({ declarations }) =>
      declarations.map((node) =>
        printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/^(export )?(declare )?/, ''),
      ),
    );
  await expect(
    `exports:\n${exported
      .map(({ name }) => `  ${name}\n`)
      .sort()
      .join('')}\n${texts.join('\n')}\n`,
  ).toMatchFileSnapshot(stored('api.txt'));
});
