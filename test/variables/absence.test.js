import { describe, expect, test } from 'vitest';
import { scanFiles } from '../support/index.js';

const SET = 'set_fact: {size: large}';
const INCLUDE = `include_tasks: "{{ size | default('small') }}.yml"`;
const FILES = { hosts: '[web]\nh1', 'small.yml': '- ping:', 'large.yml': '- ping:' };

const play = (...lines) => ({ 'site.yml': ['- hosts: web', ...lines].join('\n  ') });
const tasks = (...steps) => ['tasks:', ...steps.map((step) => `- ${step}`)];

/** The files that the project's one include or import leads to. `?` marks a possible one. */
async function included(files) {
  const { graph } = await scanFiles({ ...FILES, ...files });
  const edges = graph.mapEdges((_, { kind, possible }, __, target) =>
    kind.endsWith('_tasks') ? /(\w+)\.yml/.exec(target)[1] + (possible ? '?' : '') : [],
  );
  return edges.flat().sort();
}

describe('a default is out of reach', () => {
  test.each([
    ['after a fact in the same list', play(...tasks(SET, INCLUDE))],
    ['after a fact in pre_tasks, wherever they are written', play(...tasks(INCLUDE), 'pre_tasks:', `- ${SET}`)],
    [
      'after a public role',
      { ...play(...tasks('include_role: {name: r, public: true}', INCLUDE)), 'roles/r/vars/main.yml': 'size: large' },
    ],
    ['in a block after a fact', play(...tasks(SET, `block:\n    - ${INCLUDE}`))],
  ])('%s', async (_, files) => {
    expect(await included(files)).toEqual(['large']);
  });
});

describe('a default may be taken', () => {
  const notifier = '{ping: {}, changed_when: true, notify: go}';

  test.each([
    ['after add_host, which sets another host', play(...tasks('add_host: {name: h2, size: large}', INCLUDE))],
    ['by an import, which is read before any fact is set', play(...tasks(SET, INCLUDE.replace('include', 'import')))],
    ['before post_tasks that are written first', play('post_tasks:', `- ${SET}`, ...tasks(INCLUDE))],
    ['before a handler that is written first', play('handlers:', `- ${SET}`, ...tasks(INCLUDE))],
    [
      'in a handler, which may run before the fact',
      play(...tasks(notifier, 'meta: flush_handlers', SET), 'handlers:', '- name: go', `  ${INCLUDE}`),
    ],
    [
      "after another handler of a role's",
      { ...play('roles: [r]', ...tasks(notifier)), 'roles/r/handlers/main.yml': `- ${SET}\n- name: go\n  ${INCLUDE}` },
    ],
    [
      'after one of several files of variables',
      {
        ...play(...tasks('include_vars: "vars/{{ inventory_hostname }}.yml"', INCLUDE)),
        'vars/h1.yml': 'other: 1',
        'vars/h2.yml': 'size: large',
      },
    ],
    [
      'after one of several public roles',
      {
        ...play(...tasks('include_role: {name: "r_{{ inventory_hostname }}", public: true}', INCLUDE)),
        'roles/r_h1/vars/main.yml': 'other: 1',
        'roles/r_h2/vars/main.yml': 'size: large',
      },
    ],
    [
      'after a role that may be private',
      {
        ...play(...tasks(`include_role: {name: r, public: "{{ inventory_hostname == 'h2' }}"}`, INCLUDE)),
        'roles/r/vars/main.yml': 'size: large',
      },
    ],
    [
      'when it stands in another variable',
      play(
        `vars: {file: "{{ size | default('small') }}"}`,
        ...tasks(`{${SET}, when: inventory_hostname == 'h2'}`, 'include_tasks: "{{ file }}.yml"'),
      ),
    ],
  ])('%s', async (_, files) => {
    expect(await included(files)).toContainEqual(expect.stringMatching(/^small/));
  });
});
