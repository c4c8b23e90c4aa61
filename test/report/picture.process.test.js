import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { collection, copyOf, folderOf, play, playgraph, queryFile, ROOT } from '../support/index.js';
import { awkwardProject, crowdedProject } from '../support/picture.js';

const EXAMPLE = join(ROOT, 'examples/platform');
const CLOUD = collection('acme.cloud', { modules: ['vm', 'disk'], queries: ['acme.cloud.vm'] });
const GAPS_AND_COVERED = ['uncovered', 'blocked', 'unknown', 'covered'];

function draw(source, ...flags) {
  const { status, stdout, stderr } = playgraph(['graph', '.', '--isolated', '-f', 'svg', ...flags], { cwd: source });
  expect(status, stderr).toBe(0);
  return stdout;
}
const unescaped = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const titlesOf = (markup) => [...markup.matchAll(/<title>(.*?)<\/title>/g)].map(([, text]) => unescaped(text));
const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, text]) => unescaped(text));
const boxesOf = (svg) => titlesOf(svg).slice(1);
const sum = (amounts) => amounts.reduce((all, amount) => all + amount, 0);

/** The boxes of each column, from left to right. */
function columnsOf(svg) {
  const columns = new Map();
  for (const [, title, x] of svg.matchAll(/<g><title>(.*?)<\/title><rect x="([\d.]+)"/g)) {
    const [, name, figures] = /^(.*): (\d.*)$/.exec(unescaped(title));
    const amountOf = (status) => Number(new RegExp(`(\\d+) ${status}`).exec(figures)?.[1] ?? 0);
    columns.set(x, [...(columns.get(x) ?? []), { name, counts: GAPS_AND_COVERED.map(amountOf) }]);
  }
  return [...columns.values()];
}

test('the example is drawn from its playbook to each module that needs a query', () => {
  const svg = draw(EXAMPLE);
  expect(titlesOf(svg)).toEqual([
    'At least 50% covered: AWX will see 3 of the 6 tasks that may need a query, and 1 of the 6 is unknown.',
    'playbook site.yml: 6 tasks, 1 uncovered, 1 blocked, 1 unknown, 3 covered',
    'playbook provision.yml: 5 tasks, 1 uncovered, 1 blocked, 1 unknown, 2 covered',
    'role network: 1 task, 1 covered',
    'module acme.cloud.volume: 1 task, 1 uncovered',
    'module acme.cloud.database: 1 task, 1 blocked (no-log)',
    'module acme.dns.record: 1 task, 1 unknown (collection-missing)',
    'module acme.cloud.server: 1 task, 1 covered',
    'module acme.storage.bucket: 1 task, 1 covered',
    'module acme.fabric.vlan: 1 task, 1 covered',
  ]);
  expect(textsOf(svg).at(-1)).toContain('5 exempt tasks are not drawn');
  expect(svg).not.toContain('stroke-dasharray');
});

test('the file stands alone, and is the same from any folder', () => {
  const svg = draw(EXAMPLE);
  const tags = new Set(svg.match(/(?<=<)\w+/g));
  expect([...tags].sort()).toEqual(['circle', 'desc', 'g', 'path', 'rect', 'svg', 'text', 'title']);
  expect(svg).not.toMatch(/href|url\(|var\(/);
  expect(svg).toContain('<rect width="1280" height="720" fill="#ffffff"/>');
  expect(draw(copyOf(EXAMPLE))).toBe(svg);
});

describe('a project that must be folded', () => {
  const source = crowdedProject();

  test.each([[[]], [['--from', 'p3.yml']], [['--skip-tags', 'never']]])("has the scan's figures with %j", (flags) => {
    const scanned = JSON.parse(playgraph(['scan', source, '--isolated', '-f', 'json', ...flags]).stdout);
    const [playbooks, holders, modules] = columnsOf(draw(source, ...flags));
    const countsOf = (tasks) =>
      GAPS_AND_COVERED.map((wanted) => tasks.filter(({ status }) => status === wanted).length);
    for (const boxes of [holders, modules])
      expect(GAPS_AND_COVERED.map((_, index) => sum(boxes.map(({ counts }) => counts[index])))).toEqual(
        GAPS_AND_COVERED.map((status) => scanned.summary[status]),
      );

    const named = (boxes, noun) => {
      const found = boxes.filter(({ name }) => name.startsWith(`${noun} `));
      expect(found).not.toEqual([]);
      return found.map(({ name, counts }) => [name.slice(noun.length + 1), counts]);
    };
    for (const [name, counts] of named(playbooks, 'playbook')) {
      const { summary } = scanned.playbooks.find(({ file }) => file === name);
      expect(counts).toEqual(GAPS_AND_COVERED.map((status) => summary[status]));
    }
    for (const [name, counts] of named(holders, 'role'))
      expect(counts).toEqual(countsOf(scanned.tasks.filter(({ file }) => file.startsWith(`roles/${name}/`))));
    for (const [name, counts] of named(modules, 'module')) {
      const status = GAPS_AND_COVERED[counts.findIndex(Boolean)];
      expect(counts).toEqual(countsOf(scanned.tasks.filter((task) => task.module === name && task.status === status)));
    }
  });

  test('counts each playbook, role and module that has no box', () => {
    const { tasks } = JSON.parse(playgraph(['scan', source, '--isolated', '-f', 'json']).stdout);
    const pairs = new Set(tasks.filter(({ status }) => status !== 'exempt').map((task) => task.module + task.status));
    const columns = columnsOf(draw(source));
    const heldBy = ({ name }) => (name === 'Reached by no known playbook' ? 0 : Number(/^\d+/.exec(name)?.[0] ?? 1));
    expect(columns.map((boxes) => sum(boxes.map(heldBy)))).toEqual([20, 41, pairs.size]);
    expect(Math.max(...columns.map(({ length }) => length))).toBeLessThanOrEqual(14);
    expect(columns[0].find(({ name }) => name === 'Reached by no known playbook').counts).toEqual([0, 1, 1, 6]);
  });
});

test('a path through a templated name is dashed, and the legend says why', () => {
  const files = { ...CLOUD, 'tasks/on_aws.yml': '- acme.cloud.vm: {}\n' };
  const svg = draw(folderOf({ ...files, 'site.yml': play('include_tasks: "tasks/on_{{ cloud }}.yml"') }));
  expect(svg.match(/stroke-dasharray/g)).toHaveLength(2);
  expect(textsOf(svg)).toContain('possible: depends on a variable');
  const both = play('include_tasks: "tasks/on_{{ cloud }}.yml"', 'include_tasks: tasks/on_aws.yml');
  expect(draw(folderOf({ ...files, 'site.yml': both }))).not.toContain('stroke-dasharray');
});

test('a task that a templated tag may select has a dashed line', () => {
  const source = folderOf({ ...CLOUD, 'site.yml': play('{ acme.cloud.vm: {}, tags: "{{ stage }}" }') });
  expect(draw(source)).not.toContain('stroke-dasharray');
  expect(draw(source, '--tags', 'up').match(/stroke-dasharray/g)).toHaveLength(2);
});

test('many small roles are folded by their folder', () => {
  const roles = Array.from({ length: 30 }, (_, index) => [
    `roles/${index < 20 ? 'apps' : 'base'}/r${index}/tasks/main.yml`,
    '- acme.cloud.disk: {}\n',
  ]);
  expect(
    boxesOf(draw(folderOf({ ...CLOUD, ...Object.fromEntries(roles) }))).filter((box) => box.includes(' in ')),
  ).toEqual(['16 more roles in roles/apps: 16 tasks, 16 uncovered', '10 roles in roles/base: 10 tasks, 10 uncovered']);
});

test('playbooks that import each other are still drawn', () => {
  const playbook = (other) => `${play('acme.cloud.vm: {}')}- import_playbook: ${other}\n`;
  const [playbooks] = columnsOf(draw(folderOf({ ...CLOUD, 'a.yml': playbook('b.yml'), 'b.yml': playbook('a.yml') })));
  expect(playbooks).toEqual([{ name: 'playbook a.yml', counts: [0, 0, 0, 2] }]);
});

test('without a playbook, the paths start at the roles', () => {
  const svg = draw(folderOf({ ...CLOUD, 'roles/web/tasks/main.yml': '- acme.cloud.disk: {}\n' }));
  expect(boxesOf(svg)).toEqual(['role web: 1 task, 1 uncovered', 'module acme.cloud.disk: 1 task, 1 uncovered']);
});

test('a role that no playbook calls is drawn as such', () => {
  const files = { ...CLOUD, 'site.yml': play('debug: {}'), 'roles/web/tasks/main.yml': '- acme.cloud.disk: {}\n' };
  expect(boxesOf(draw(folderOf(files)))[0]).toBe('Reached by no known playbook: 1 task, 1 uncovered');
});

test('a collection without tasks shows its own modules', () => {
  const source = folderOf({
    'galaxy.yml': 'namespace: acme\nname: cloud\nversion: 1.0.0\n',
    'plugins/modules/vm.py': '',
    'plugins/modules/disk.py': '',
    'extensions/audit/event_query.yml': queryFile(['acme.cloud.vm']),
  });
  expect(titlesOf(draw(source))).toEqual([
    'Covered: 1 of 2 modules that need a query.',
    'collection acme.cloud: 2 modules, 1 uncovered, 1 covered',
    'module acme.cloud.disk: 1 module, 1 uncovered',
    'module acme.cloud.vm: 1 module, 1 covered',
  ]);
});

test('where nothing needs a query, the picture says so', () => {
  expect(textsOf(draw(folderOf({ 'site.yml': play('debug: {}') }))).slice(2)).toEqual([
    'No path leads to a module that needs a query.',
    '1 exempt task is not drawn.',
  ]);
});

test('each format that shows the share says beside it that a file could not be read', () => {
  const source = folderOf({ ...CLOUD, 'site.yml': play('acme.cloud.vm: {}'), 'more.yml': '- hosts: all\n\ttasks: []' });
  const line = '1 file has errors, so these figures may be incomplete.';
  expect(textsOf(draw(source))[2]).toBe(line);
  for (const format of ['text', 'markdown', 'html'])
    expect(playgraph(['scan', source, '--isolated', '-f', format]).stdout, format).toContain(line);
});

describe('flags', () => {
  test('--to draws one module, also an exempt one', () => {
    expect(titlesOf(draw(EXAMPLE, '--to', 'acme.fabric.vlan'))).toEqual([
      '1 task uses acme.fabric.vlan: 1 covered.',
      'playbook site.yml: 1 task, 1 covered',
      'role network: 1 task, 1 covered',
      'module acme.fabric.vlan: 1 task, 1 covered',
    ]);
    expect(boxesOf(draw(folderOf({ 'site.yml': play('debug: {}') }), '--to', 'ansible.builtin.debug'))).toEqual([
      'playbook site.yml: 1 task, 1 exempt',
      'module ansible.builtin.debug: 1 task, 1 exempt',
    ]);
  });

  test('--tags leaves out what it does not select', () => {
    const source = folderOf({ ...CLOUD, 'site.yml': play('{ acme.cloud.vm: {}, tags: up }', 'acme.cloud.disk: {}') });
    const svg = draw(source, '--tags', 'up');
    expect(boxesOf(svg)).toEqual(['playbook site.yml: 1 task, 1 covered', 'module acme.cloud.vm: 1 task, 1 covered']);
    expect(textsOf(svg)[1]).toContain('Only what runs with --tags up is counted.');
  });

  test('--external-queries changes the statuses', () => {
    const source = folderOf({ ...collection('acme.cloud'), 'site.yml': play('acme.cloud.vm: {}') });
    const queries = folderOf({ 'acme.cloud.1.0.0.yml': queryFile(['acme.cloud.vm']) });
    expect(boxesOf(draw(source)).at(-1)).toBe('module acme.cloud.vm: 1 task, 1 uncovered');
    expect(boxesOf(draw(source, '--external-queries', queries)).at(-1)).toBe('module acme.cloud.vm: 1 task, 1 covered');
  });

  test.each([
    [['--depth', '2'], "--depth can't cut an SVG"],
    [['--to', 'acme.cloud.vlan'], 'Did you mean acme.fabric.vlan?'],
  ])('%j is refused, and nothing is written', (flags, message) => {
    const path = join(folderOf(), 'calls.svg');
    const { status, stderr } = playgraph(['graph', EXAMPLE, '--isolated', '-o', path, ...flags]);
    expect([status, stderr, existsSync(path)]).toEqual([2, expect.stringContaining(message), false]);
  });

  test('another format beside the picture is what it would be alone', () => {
    const [svg, dot] = ['calls.svg', 'calls.dot'].map((name) => join(folderOf(), name));
    playgraph(['graph', '.', '--isolated', '-o', svg, '-o', dot], { cwd: EXAMPLE });
    expect(readFileSync(svg, 'utf8')).toBe(draw(EXAMPLE));
    expect(readFileSync(dot, 'utf8')).toBe(
      playgraph(['graph', '.', '--isolated', '-f', 'dot'], { cwd: EXAMPLE }).stdout,
    );
  });
});

test('names stay text, and one that is cut is whole in its tooltip', () => {
  const svg = draw(awkwardProject());
  expect(svg).not.toMatch(/<img|[^\P{Cc}\n]|[\uFFFF\u202E]/u);
  expect(textsOf(svg)).toContain('bell\\u0007\\u001b[31m\uFFFD\\u202e');
  expect(textsOf(svg)).toContainEqual(expect.stringMatching(/^W+…W+$/));
  expect(boxesOf(svg)).toContain(`playbook ${'W'.repeat(200)}.yml: 1 task, 1 unknown`);
});

test('the report has the same boxes and lines as the file', () => {
  const source = crowdedProject();
  const [page] = /<svg viewBox[^]*?<\/svg>/.exec(playgraph(['scan', source, '--isolated', '-f', 'html']).stdout);
  const svg = draw(source);
  expect(titlesOf(page)).toEqual(boxesOf(svg));
  expect(page.match(/<g opacity/g)).toHaveLength(svg.match(/<g opacity/g).length);
});
