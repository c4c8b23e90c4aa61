import { expect, test } from 'vitest';
import { coverageOf, folderOf, play, problemsOf } from '../support/index.js';

test("an absolute templated path is not looked for among this machine's files", async () => {
  const elsewhere = folderOf({ 'a/step.yml': '- ping:', 'a_role/tasks/main.yml': '- ping:' });
  const coverage = await coverageOf({
    'site.yml': play(
      `include_tasks: "${elsewhere}/{{ x }}/step.yml"`,
      `include_role: {name: "${elsewhere}/{{ x }}_role"}`,
    ),
  });
  expect(coverage.tasks.map(({ file }) => file)).toEqual(['site.yml', 'site.yml']);
  expect(problemsOf(coverage)).toEqual(['info templated-target site.yml:3', 'info templated-target site.yml:4']);
});

test('one that starts at playbook_dir is', async () => {
  const coverage = await coverageOf({
    'site.yml': play('include_tasks: "{{ playbook_dir }}/{{ x }}/step.yml"'),
    'a/step.yml': '- ping:',
  });
  expect(coverage.tasks[0]).toMatchObject({ file: 'a/step.yml', caller: { file: 'site.yml', line: 3 } });
});
