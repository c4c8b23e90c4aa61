import { cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { folderOf, must, ROOT } from './index.js';

/** The pages whose `sh` blocks a user can run as they stand. */
export const PAGES = [
  'coverage',
  'cover',
  'need',
  'queries',
  'rules',
  'graph',
  'variables',
  'sources',
  'ci',
  'controller',
  'fleets',
];

/** The pages that show commands with their output, in `console` blocks. */
export const WALKS = [
  '../README',
  'platform-owner',
  'maintainer',
  'coverage',
  'cover',
  'need',
  'shipped',
  'counted-nothing',
  'queries',
  'graph',
  'sources',
  'ci',
  'controller',
  'fleets',
];

export function blocksOf(page, language) {
  const text = readFileSync(join(ROOT, `docs/${page}.md`), 'utf8');
  return [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)].flatMap(([, tag, body]) => (tag === language ? body : []));
}

/** Runs a script beside a copy of the examples, with the `playgraph` in that folder. Every command must succeed. */
function runScript(script, binFolder, env) {
  const cwd = folderOf();
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  return must('bash', ['-eo', 'pipefail', '-c', script], {
    cwd,
    env: { ...env, PATH: binFolder + delimiter + process.env.PATH },
  });
}

export const runPage = (page, binFolder, env) => runScript(blocksOf(page, 'sh').join(''), binFolder, env);

/** Each command of a page's `console` blocks prints what the page shows, where a line `…` stands for any lines. */
export function expectWalk(page, binFolder, env) {
  const steps = [
    ...blocksOf(page, 'console')
      .join('')
      .matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm),
  ];
  expect(steps.length).toBeGreaterThan(1);
  const script = ['exec 2>&1', ...steps.flatMap(([, command]) => [command, "printf '\\0'"])].join('\n');
  const outputs = runScript(script, binFolder, { ...env, NO_COLOR: '1' }).split('\0');
  steps.forEach(([, command, shown], step) => {
    const pattern = shown.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('…\n', '(.*\n)*');
    expect(outputs[step], command).toMatch(new RegExp(`^${pattern}$`));
  });
}
