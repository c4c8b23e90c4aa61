import { expect, test } from 'vitest';
import { play, scanFiles } from '../support/index.js';

const calls = (graph, node) =>
  graph
    .mapOutEdges(node, (_, { kind, possible }, __, target) => `${kind} ${target}${possible ? '?' : ''}`)
    .filter((call) => !call.startsWith('module '));

test('notify reaches the last handler of a name and every listener, in its own play', async () => {
  const { graph } = await scanFiles({
    'site.yml':
      '- hosts: a\n  roles: [web]\n  handlers:\n    - {name: restart, ping: }\n    - {ping: , listen: [restart]}\n- hosts: b\n  handlers:\n    - {name: restart, ping: }',
    'roles/web/tasks/main.yml': '- {ping: , notify: restart}\n- {ping: , notify: "web : restart"}',
    'roles/web/handlers/main.yml': '- import_tasks: more.yml',
    'roles/web/handlers/more.yml': '- {name: restart, ping: }',
  });
  expect(calls(graph, 'task:roles/web/tasks/main.yml:1')).toEqual(['notify task:site.yml:4', 'notify task:site.yml:5']);
  expect(calls(graph, 'task:roles/web/tasks/main.yml:2')).toEqual(['notify task:roles/web/handlers/more.yml:1']);
});

test('imported handlers join their list, and an included role may take a name over', async () => {
  const { graph, coverage } = await scanFiles({
    'site.yml': `${play('{ping: , notify: [a, b, import]}', 'include_role: {name: r}')}  handlers:\n    - {name: a, ping: }\n    - {name: import, import_tasks: h.yml}`,
    'h.yml': '- {name: a, ping: }\n- {name: b, ping: }',
    'roles/r/handlers/main.yml': '- {name: b, ping: }',
  });
  expect(calls(graph, 'task:site.yml:3')).toEqual([
    'notify task:site.yml:6',
    'notify task:roles/r/handlers/main.yml:1?',
    'notify task:h.yml:2?',
  ]);
  expect(coverage.diagnostics).toMatchObject([
    { message: 'No handler is named or listens to "import" in the play at site.yml:1.' },
  ]);
});
