// The manual's recipes for other tools, held to those tools' published schemas, and the hooks as pre-commit runs them.
import { appendFileSync, cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE } from '../support/ansible.js';
import { blocksOf } from '../support/docs.js';
import { copyOf, folderOf, must, playgraph, ROOT, run } from '../support/index.js';
import { commitAll, fileOf } from '../support/sources.js';

const [github, gitlab, hooks] = blocksOf('ci', 'yaml');
const [kubernetes, matrix] = blocksOf('fleets', 'yaml');
const bySchema = (name) => ['check-jsonschema', '--builtin-schema', `vendor.${name}`];

test.each([
  ['GitHub Actions', github, bySchema('github-workflows'), 'runs-on:'],
  ['GitLab CI', gitlab, bySchema('gitlab-ci'), 'artifacts:'],
  ['GitLab CI matrix', matrix, bySchema('gitlab-ci'), 'parallel:'],
  ['Kubernetes', kubernetes, ['kubernetes-validate', '--strict'], 'completions:'],
])('the %s recipe fits its schema, and would not with a misspelt key', (_, recipe, [tool, ...args], key) => {
  const validate = (text) => run(join(PACKAGE.bin, tool), [...args, fileOf('recipe.yml', text)]);
  const { status, stdout, stderr } = validate(recipe);
  expect(status, stdout + stderr).toBe(0);
  expect(validate(recipe.replace(key, `x${key}`)).status).toBe(1);
});

/** What a clone has: no `dist` and no `node_modules`, so that pre-commit has to build the command. */
function repositoryOfHooks() {
  const repository = folderOf();
  const names = '.pre-commit-hooks.yaml .gitignore package.json package-lock.json tsconfig.json bin docs src';
  for (const name of names.split(' ')) cpSync(join(ROOT, name), join(repository, name), { recursive: true });
  return { repository, commit: commitAll(repository).trim() };
}

test('pre-commit installs the hooks, which pass a sound project and stop a broken query', () => {
  const { repository, commit } = repositoryOfHooks();
  const cwd = copyOf(join(ROOT, 'examples/platform'));
  const config = hooks.replace('URL-OF-THIS-REPOSITORY', repository).replace('A-COMMIT', commit);
  writeFileSync(join(cwd, '.pre-commit-config.yaml'), config);
  writeFileSync(join(cwd, '.playgraph.yml'), 'provided: {modules: [acme.dns.*]}\n');
  playgraph(['scan', '-o', 'baseline.json'], { cwd });
  commitAll(cwd);
  const env = { PRE_COMMIT_HOME: folderOf() };
  const preCommit = (...args) => run(join(PACKAGE.bin, 'pre-commit'), ['run', ...args], { cwd, env });

  expect(preCommit('--all-files')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/playgraph check\.+Passed\nplaygraph scan\.+Passed/),
  });

  appendFileSync(
    join(cwd, 'collections/ansible_collections/acme/fabric/extensions/audit/event_query.yml'),
    '    | (\n',
  );
  must('git', ['add', '.'], { cwd });
  expect(preCommit()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/playgraph check\.+Failed[^]*query-syntax[^]*playgraph scan\.+Failed[^]*gate failed/),
  });
});
