import fc from 'fast-check';
import Graph from 'graphology';
import { expect, test } from 'vitest';
import { Document, visit } from 'yaml';
import { buildIndex, check, variables } from '../../src/index.js';
import { collection, folderOf, scanFiles, scanFolder } from '../support/index.js';
import { fileOf, tarOf } from '../support/sources.js';
import { holds, ODD_KEYS } from './support.js';

const ROLES = ['a', 'b', 'c'];
const INSTALLED = collection('acme.cloud', { modules: ['vm', 'disk'] });
const few = (item, maxLength = 3) => fc.array(item, { maxLength });
const merged = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));

const keywords = fc.record(
  {
    no_log: fc.constantFrom(true, false, '{{ secret }}'),
    collections: fc.constant(['acme.cloud']),
    tags: fc.constant(['one']),
    vars: fc.record({ part: fc.constantFrom('main', 'more'), secret: fc.boolean() }),
  },
  { requiredKeys: [] },
);
const role = fc.constantFrom(...ROLES, 'absent');
const action = fc.oneof(
  fc
    .constantFrom('debug', 'vm', 'acme.cloud.vm', 'acme.cloud.disk', 'acme.gone.vm', 'ec2_instance', 'typo')
    .map((name) => ({ [name]: { id: "it's {{ part }}" } })),
  fc.constantFrom({ action: 'vm id=1' }, { ping: null, notify: 'restart' }, { set_fact: { part: 'more' } }),
  fc
    .tuple(fc.constantFrom('include_tasks', 'import_tasks'), fc.constantFrom('main.yml', 'more.yml', '{{ part }}.yml'))
    .map(([key, file]) => ({ [key]: file })),
  fc
    .tuple(
      fc.constantFrom('include_role', 'import_role'),
      fc.record({ name: role, tasks_from: fc.constant('more') }, { requiredKeys: ['name'] }),
    )
    .map(([key, args]) => ({ [key]: args })),
);
const { steps } = fc.letrec((tie) => ({
  steps: few(
    fc.oneof(
      { maxDepth: 2 },
      merged(action, keywords),
      merged(action),
      merged(fc.record({ block: tie('steps'), rescue: tie('steps') }), keywords),
    ),
  ),
}));
const play = merged(
  fc.record({ hosts: fc.constant('all'), roles: few(role), tasks: steps, handlers: steps }),
  keywords,
);
const project = fc.record({
  'site.yml': fc.array(play, { minLength: 1, maxLength: 2 }),
  'other.yml': play.map((each) => [{ import_playbook: 'site.yml' }, each]),
  ...Object.fromEntries(
    ROLES.flatMap((name) => [
      [`roles/${name}/tasks/main.yml`, steps],
      [`roles/${name}/tasks/more.yml`, steps],
      [`roles/${name}/meta/main.yml`, fc.record({ dependencies: few(role, 1) })],
    ]),
  ),
});

/** Gives each task a name of its own, and lists them. */
function withNames(given) {
  const [files, names] = [JSON.parse(JSON.stringify(given)), []];
  const name = (list) => {
    for (const step of list) {
      if (step.block) name([...step.block, ...step.rescue]);
      else names.push((step.name = `task ${names.length}`));
    }
  };
  for (const [path, data] of Object.entries(files)) {
    if (path.includes('tasks/')) name(data);
    else if (!path.includes('meta/')) name(data.flatMap(({ tasks = [], handlers = [] }) => [...tasks, ...handlers]));
  }
  return { files, names };
}

function written(files, { reversed, ...options } = {}) {
  const textOf = (data) => {
    const document = new Document(data);
    if (reversed) visit(document, { Map: (_, { items }) => void items.reverse() });
    return document.toString(options);
  };
  return { ...INSTALLED, ...Object.fromEntries(Object.entries(files).map(([path, data]) => [path, textOf(data)])) };
}

test('every task written is one row, the statuses add up, and the graph survives JSON', () =>
  holds(60, project.map(withNames), async ({ files, names }) => {
    const { coverage, graph } = await scanFiles(written(files));
    expect(coverage.tasks.map(({ name }) => name).sort()).toEqual(names.toSorted());
    for (const summary of [coverage.summary, ...coverage.playbooks.map((row) => row.summary)])
      expect(summary.covered + summary.blocked + summary.uncovered + summary.unknown + summary.exempt).toBe(
        summary.tasks,
      );
    for (const status of ['covered', 'blocked', 'uncovered', 'unknown', 'exempt'])
      expect(coverage.summary[status]).toBe(coverage.tasks.filter((task) => task.status === status).length);
    expect(graph.filterNodes((_, { type }) => type === 'task').sort()).toEqual(
      coverage.tasks.map(({ id }) => id).sort(),
    );
    expect(Graph.from(JSON.parse(JSON.stringify(graph))).export()).toEqual(graph.export());
  }));

const style = fc.record({
  reversed: fc.boolean(),
  collectionStyle: fc.constantFrom('block', 'flow'),
  defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE'),
});

test('key order, quoting and the order of files change nothing', () =>
  holds(40, project.map(withNames), style, async ({ files }, options) => {
    const rowsOf = ({ coverage: { tasks, playbooks, modules } }) => ({
      tasks: Object.fromEntries(
        tasks.map(({ name, file, module, reportedAs, status, reason }) => [
          name,
          { file, module, reportedAs, status, reason },
        ]),
      ),
      playbooks,
      modules,
    });
    const backwards = fileOf('project.tar', tarOf(Object.entries(written(files, options)).reverse()));
    expect(rowsOf(await scanFolder(backwards))).toEqual(rowsOf(await scanFiles(written(files))));
  }));

test.each(ODD_KEYS)('%s is a name like any other', async (odd) => {
  const resultsWith = async (key) => {
    const docs = `DOCUMENTATION = '''\noptions:\n  ${key}: {required: true}\n'''\nRETURN = '''\n${key}: {type: str, returned: always}\n'''`;
    const query = `acme.cloud.${key}:\n  query: '{name: .${key}, canonical_facts: {${key}: .${key}}}'`;
    const root = folderOf({
      'site.yml': `- hosts: ${key}\n  roles: [${key}]\n  tasks:\n    - {name: ${key}, acme.cloud.${key}: {${key}: "{{ ${key} }}"}, tags: ${key}, notify: ${key}}\n    - acme.cloud.${key}: {}\n    - ${key}: {}\n    - ping: {${key}: 1}`,
      'hosts.ini': `[${key}]\n${key} ${key}=1`,
      [`group_vars/${key}.yml`]: `${key}: 2`,
      [`roles/${key}/defaults/main.yml`]: `${key}: {${key}: 3}`,
      ...collection('acme.cloud', {
        modules: [],
        files: { [`plugins/modules/${key}.py`]: docs, 'extensions/audit/event_query.yml': query },
      }),
    });
    const options = { isolated: true };
    const { coverage, graph, context } = await scanFolder(root);
    const [{ findings }, { variables: all }, { collections }] = await Promise.all([
      check(root, { ...options, only: ['all'] }),
      variables(root, options),
      buildIndex(root, options),
    ]);
    const results = [
      coverage.tasks,
      graph.export().edges,
      graph.getNodeAttributes(coverage.tasks[0].id),
      context(coverage.tasks[0].id),
      // A fingerprint is a digest of the names.
      findings.map((finding) => ({ ...finding, fingerprint: undefined })),
      all,
      collections[0].modules,
    ];
    return JSON.stringify(results, null, 1).replaceAll(key, 'KEY');
  };
  expect(await resultsWith(odd)).toBe(await resultsWith(odd.replace(/.$/, 'z')));
});
