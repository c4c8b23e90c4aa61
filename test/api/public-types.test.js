import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { testRule } from '../../src/index.js';
import { blocksOf } from '../support/docs.js';
import { folderOf, ROOT } from '../support/index.js';

test('every type that a public type names is exported', () => {
  // The bundle holds exactly what the exports lead to.
  const file = ts.createSourceFile(
    'public.d.ts',
    readFileSync(join(ROOT, 'dist/public.d.ts'), 'utf8'),
    ts.ScriptTarget.Latest,
  );
  const exported = file.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => exportClause.elements.map(({ name, propertyName = name }) => propertyName.text));
  const types = file.statements
    .filter(
      (node) =>
        ts.isInterfaceDeclaration(node) ||
        ts.isTypeAliasDeclaration(node) ||
        ts.isClassDeclaration(node) ||
        ts.isEnumDeclaration(node),
    )
    .map(({ name }) => name.text);
  expect(types).toContain('RuleContext');
  expect(types.filter((name) => !exported.includes(name))).toEqual([]);
});

test("the manual's rules compile under strict TypeScript, and do what they say", async () => {
  const [[plain], [typed]] = [blocksOf('rules', 'js'), blocksOf('rules', 'ts')];
  const files = {
    'plain.mjs': plain,
    'typed.mts': typed,
    'annotated.mts': `import type { Rule } from 'playgraph';\n${plain.replace('export default', 'export const rule: Rule =')}`,
    'use.mts': `import { check, testRule } from 'playgraph';
import rule from './typed.mjs';
await check('.', { rules: [rule] });
await testRule(rule, '');`,
  };
  const folder = folderOf(files);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/playgraph'));
  const program = ts.createProgram(
    Object.keys(files).map((name) => join(folder, name)),
    {
      strict: true,
      noUncheckedIndexedAccess: true,
      allowJs: true,
      checkJs: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      types: [],
      outDir: join(folder, 'out'),
      rootDir: folder,
    },
  );
  expect(program.getSourceFiles().map(({ fileName }) => fileName)).toContain(join(ROOT, 'dist/public.d.ts'));
  expect(
    ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
  ).toEqual([]);
  program.emit();
  const messagesOf = async (name) => {
    const { default: rule } = await import(pathToFileURL(join(folder, 'out', name)).href);
    const tasks = '- {user: {name: a}, tags: a}\n- user: {name: a, state: absent}';
    return (await testRule(rule, tasks)).map(({ line, message }) => `${line} ${message}`);
  };
  expect(await messagesOf('plain.mjs')).toEqual(['2 Add a tag']);
  expect(await messagesOf('typed.mjs')).toEqual(['1 Give ansible.builtin.user its state: present']);
});
