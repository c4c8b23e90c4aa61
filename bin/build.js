// Compiles src into a fresh dist, with the data files that tsc does not copy.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
process.exitCode = spawnSync(process.execPath, [tsc], { stdio: 'inherit' }).status ?? 1;
cpSync('src', 'dist', { recursive: true, filter: (path) => !/(\.ts|client)$/.test(path) });
buildSync({
  entryPoints: ['src/report/html/client/main.ts'],
  outfile: 'dist/report/html/client.js',
  bundle: true,
  minify: true,
  legalComments: 'none',
  // Every report carries the layout library, so it carries its licence too.
  footer: { js: `/* dagre and graphlib:\n${readFileSync('node_modules/@dagrejs/dagre/LICENSE', 'utf8')}*/` },
});
// The command starts from one file, as loading a hundred takes longer than a small scan. It is CommonJS because only
// there does a dependency of code that is imported on demand stay unloaded until then.
buildSync({
  entryPoints: ['src/cli/main.ts', 'src/cli/main-scan.ts'],
  outdir: 'dist/cli',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: `'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
});
