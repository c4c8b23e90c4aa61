import { cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { folderOf, must, ROOT } from './index.js';

/** The pages whose `sh` blocks a user can run as they stand. */
export const PAGES = [
  'coverage',
  'cover',
  'need',
  'queries',
  'rules',
  'variables',
  'sources',
  'ci',
  'fleets',
  'library',
];

export function blocksOf(page, language) {
  const text = readFileSync(join(ROOT, `docs/${page}.md`), 'utf8');
  return [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)].flatMap(([, tag, body]) => (tag === language ? body : []));
}

/** Runs a page's commands in order beside a copy of the examples, with the `playgraph` in that folder. */
export function runPage(page, binFolder, env = {}) {
  const cwd = folderOf();
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  const script = blocksOf(page, 'sh').join('');
  return must('bash', ['-eo', 'pipefail', '-c', script], {
    cwd,
    env: { ...env, PATH: binFolder + delimiter + process.env.PATH },
  });
}
