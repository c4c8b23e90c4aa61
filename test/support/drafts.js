// Collections of made-up modules, and the nodes that their drafts give.
import { expect } from 'vitest';
import { NodeTable } from '../../src/awx/node-table.js';
import { generate } from '../../src/index.js';
import { folderOf } from './index.js';
import { withJq } from './using.js';

export const texts = (...names) => Object.fromEntries(names.map((name) => [name, { type: 'str' }]));
export const one = (...names) => ({ type: 'dict', contains: texts(...names) });
export const many = (...names) => ({ type: 'list', contains: texts(...names) });
export const needed = (...names) => Object.fromEntries(names.map((name) => [name, { type: 'str', required: true }]));
export const asked = (args, more) => ({ changed: true, invocation: { module_args: args }, ...more });

export function moduleText({ summary = 'Manage it', options = {}, returns, code = '' }) {
  const docs = `DOCUMENTATION = r'''\n${JSON.stringify({ short_description: summary, options })}\n'''\n`;
  return `${docs}${returns ? `RETURN = r'''\n${JSON.stringify(returns)}\n'''\n` : ''}import boto3\n${code}\n`;
}

export const collectionOf = (modules, files) =>
  folderOf({
    'galaxy.yml': '{namespace: sky, name: cloud, version: 1.0.0}',
    ...Object.fromEntries(
      Object.entries(modules).map(([name, each]) => [`plugins/modules/${name}.py`, moduleText(each)]),
    ),
    ...files,
  });

/** Drafts, and gives a way to ask for the nodes of one job of `[module, result]` pairs. */
export async function drafted(folder, options) {
  const { drafts, skipped } = await generate(folder, { isolated: true, ...options });
  const of = (list, name) => list.find(({ fqcn }) => fqcn.endsWith(`.${name}`));
  const nodes = (name, ...results) =>
    withJq(async (jq) => {
      const table = new NodeTable();
      const outcomes = await jq.run(
        of(drafts, name).query,
        results.map((result) => JSON.stringify(result)),
      );
      expect(outcomes.flatMap((outcome) => table.add('', outcome))).toEqual([]);
      return table.rows();
    });
  const names = async (...args) => (await nodes(...args)).map(({ name }) => name);
  return { nodes, names, draft: (name) => of(drafts, name), reason: (name) => of(skipped, name)?.reason };
}
