#!/usr/bin/env node
if (process.env.PLAYGRAPH_DEBUG) {
  // The modules as they were compiled give a trace that can be read.
  await import('../dist/cli/main.js');
} else {
  // Importing a bundle would make Node search all its text for exports.
  const { createRequire } = process.getBuiltinModule?.('node:module') ?? (await import('node:module'));
  createRequire(import.meta.url)(`../dist/cli/${process.argv[2] === 'scan' ? 'main-scan' : 'main'}.cjs`);
}
