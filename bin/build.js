// Compiles src into a fresh dist, with the data files that tsc does not copy, and makes the bundles.
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv } from 'ajv';
import standaloneCode from 'ajv/dist/standalone/index.js';
import { build, transform } from 'esbuild';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { BUNDLED, bundleCommand } from './bundle-command.js';

const licenceOf = (name) => {
  const file = readdirSync(`node_modules/${name}`).find((each) => each.startsWith('LICENSE'));
  return `/* ${name}:\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}*/`;
};
const licencesOf = (names) => ({ js: names.map(licenceOf).join('\n') });

rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
// `npm run typecheck` checks the types, which would double the time of each build.
process.exitCode = spawnSync(process.execPath, [tsc, '--noCheck'], { stdio: 'inherit' }).status ?? 1;
cpSync('src', 'dist', { recursive: true, filter: (path) => !/(\.ts|\.yml|client)$/.test(path) });
await import('./shipped-data.js');

// Loading ajv takes longer than a small scan, so the validators of the options are compiled here.
const { VALUE_TYPES } = await import('../dist/project/options/value-types.js');
const ajv = new Ajv({ code: { source: true }, allowUnionTypes: true, strictNumbers: false, messages: false });
for (const [type, [schema]] of Object.entries(VALUE_TYPES)) ajv.addSchema(schema, type);
const names = Object.fromEntries(Object.keys(VALUE_TYPES).map((type) => [type, type]));
const validators = await transform(standaloneCode(ajv, names), { minify: true, format: 'cjs' });
writeFileSync('dist/project/options/validators.cjs', validators.code);

// Users get the types as one file for each kind of module, which names no type of Node's and nothing private.
const types = await rollup({ input: 'dist/index.d.ts', plugins: [dts()] });
for (const file of ['dist/public.d.ts', 'dist/public.d.cts']) await types.write({ file });

// Every function is asynchronous, so the CommonJS entry can load the ES modules on first use.
const functions = Object.keys(await import('../dist/index.js')).filter((name) => name !== 'PlaygraphError');
await build({
  stdin: {
    contents: [
      `export { PlaygraphError } from './src/base/errors.ts';`,
      ...functions.map(
        (name) => `export const ${name} = async (...args) => (await import('./index.js')).${name}(...args);`,
      ),
    ].join('\n'),
    resolveDir: '.',
  },
  outfile: 'dist/index.cjs',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['./index.js'],
});

await build({
  entryPoints: ['src/report/html/client/main.ts'],
  outfile: 'dist/report/html/client.js',
  bundle: true,
  minify: true,
  legalComments: 'none',
  footer: licencesOf(['@dagrejs/dagre']),
});

await bundleCommand(licencesOf(BUNDLED).js);
