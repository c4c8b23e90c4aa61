// A file that is walked again for another caller loads only some of its tasks again. Each case needs one of those.
import { expect, test } from 'vitest';
import { byName, collection, coverageOf, scanFiles } from '../support/index.js';

/** The include at the end rests on `step`, so each play walks the file anew. */
const projectOf = (task, ...plays) => ({
  ...collection('acme.cloud', { modules: ['vm'], queries: ['acme.cloud.vm'] }),
  'site.yml': plays
    .map(
      (keywords, index) =>
        `- {hosts: all, ${keywords}, tasks: [{import_tasks: shared.yml, vars: {step: s${index}}}]}\n`,
    )
    .join(''),
  'shared.yml': `- ping:\n- {name: it, ${task}}\n- ping:\n- include_tasks: '{{ step }}.yml'\n`,
  's0.yml': '- ping:\n',
  's1.yml': '- ping:\n',
});

test.each([
  [
    'no_log that a variable gives',
    "acme.cloud.vm: {}, no_log: '{{ hide }}'",
    'vars: {hide: false}',
    'vars: {hide: true}',
    'no-log',
  ],
  ["the play's no_log", 'acme.cloud.vm: {}', 'no_log: false', 'no_log: true', 'no-log'],
  ["the play's check mode", 'acme.cloud.vm: {}', 'check_mode: false', 'check_mode: true', 'result-varies'],
  ["the play's collections", 'vm: {}', 'collections: [acme.cloud]', 'collections: []', 'module-missing'],
  [
    'a templated module',
    "action: '{{ module }}'",
    'vars: {module: acme.cloud.vm}',
    'vars: {module: acme.cloud.vn}',
    'module-missing',
  ],
])('the second caller counts with %s', async (_, task, first, second, reason) => {
  const rowWith = async (...plays) => byName((await coverageOf(projectOf(task, ...plays))).tasks).it;
  expect([(await rowWith(first, first)).status, (await rowWith(first, second)).reason]).toEqual(['covered', reason]);
});

test("the second caller's variable names another handler", async () => {
  const playFor = (name) => `vars: {handler: ${name}}, handlers: [{name: ${name}, ping: }]`;
  const { graph } = await scanFiles(projectOf("ping: , notify: '{{ handler }}'", playFor('one'), playFor('two')));
  const notified = graph
    .filterEdges((_, { kind, possible }) => kind === 'notify' && !possible)
    .map((edge) => graph.getTargetAttribute(edge, 'name'));
  expect(notified.sort()).toEqual(['one', 'two']);
});
