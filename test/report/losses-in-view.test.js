import { join } from 'node:path';
import { expect, test } from 'vitest';
import { collection, folderOf, play, playgraph, ROOT } from '../support/index.js';

test('a job that loses its nodes is shown, however many other problems there are', () => {
  const folder = folderOf({
    ...collection('acme.cloud', { files: { 'extensions/audit/event_query.yml': 'acme.cloud.vm: {query: "{"}\n' } }),
    'a.yml': play(...Array.from({ length: 6 }, (_, index) => `import_tasks: gone${index}.yml`)),
    'z.yml': play('acme.cloud.vm:'),
  });
  const { stderr } = playgraph(['scan', folder, '--isolated']);
  expect(stderr).toMatch(/^warning: z.yml: A job of this playbook loses all its nodes/);
  expect(stderr).toContain('more problems');
});

test('apply explains zero nodes that come with no loss', () => {
  const apply = (result) =>
    playgraph(['apply', 'acme.cloud.server', '--project', join(ROOT, 'examples/platform'), '--isolated'], {
      input: JSON.stringify(result),
    }).stdout;
  expect(apply({ changed: false })).toMatch(/^AWX would store 0 nodes.\nNo query gave a record\./);
  expect(apply({ server: { id: 's-1' } })).not.toContain('No query gave a record');
});
