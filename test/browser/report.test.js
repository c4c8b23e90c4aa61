/* global document, mermaid */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { blankPage, firstCells, open, reportOf, script } from '../support/browser.js';
import { hostileProject, NAMES } from '../support/hostile.js';
import { folderOf, must, play, playgraph, ROOT } from '../support/index.js';
import { awkwardProject, crowdedProject } from '../support/picture.js';

const example = reportOf(join(ROOT, 'examples/platform'));

test("search, filter, sort, a task's details and a shared link", async () => {
  const page = await open(example);
  expect(await page.locator('h1').textContent()).toMatch(/^At least 50% covered/);
  await page.getByRole('link', { name: 'Tasks', exact: true }).click();
  await page.getByLabel('Search tasks').fill('create');
  await page.getByLabel('Status', { exact: true }).selectOption('covered');
  await page.getByRole('button', { name: 'Module' }).click();
  expect(await firstCells(page)).toEqual([
    'Create the web servers',
    'Create the VLANs',
    'Create the bucket for backups',
  ]);
  await page.getByRole('link', { name: 'Create the bucket' }).press('Enter');
  await page.getByLabel('Task details').waitFor();
  const shared = await open(page.url());
  expect(await shared.getByLabel('Task details').textContent()).toMatch(
    /provision.yml:22.*4.1.0 is the highest external version that applies to 4.5.0.*Reached from 2 playbooks.*site.yml:\d+provision.yml:22/,
  );
  expect(await firstCells(shared)).toHaveLength(3);
});

test.each(['overview', 'graph'])('the %s opens on the picture, whose boxes lead on', async (view) => {
  const page = await open(`${example}#view=${view}`);
  await page.getByRole('link', { name: 'module acme.cloud.database: 1 task, 1 blocked' }).click();
  await page.getByRole('link', { name: 'Show its paths' }).waitFor();
  expect(await firstCells(page)).toEqual(['Create the database']);
  await page.goBack();
  await page.getByRole('link', { name: 'playbook site.yml' }).click();
  await page.getByText('Playbook: site.yml').waitFor();
  await page.goBack();
  await page.getByRole('link', { name: 'role network' }).press('Enter');
  await page.getByText('those in the role network').waitFor();
  expect(await firstCells(page)).toEqual(['Create the VLANs']);
  await page.goBack();
  await page.getByRole('link', { name: 'explore every file and role' }).click();
  await page.getByRole('link', { name: 'Back to the picture' }).click();
  await page.locator('#picture').waitFor();
  expect(await page.locator('#picture [data-box]').count()).toBe(9);
});

test('the pointer and the keyboard trace the paths through a box', async () => {
  const page = await open(example);
  const lines = () => Promise.all(['.traced', '.aside'].map((kind) => page.locator(kind).count()));
  await page.getByRole('link', { name: 'module acme.fabric.vlan' }).hover();
  expect(await lines()).toEqual([2, 9]);
  await page.locator('h1').hover();
  expect(await lines()).toEqual([0, 0]);
  await page.getByRole('link', { name: 'playbook provision.yml' }).focus();
  expect(await lines()).toEqual([9, 2]);
});

test('the picture needs no script, and on a phone starts at the modules', async () => {
  const page = await open(example, { javaScriptEnabled: false, viewport: { width: 360, height: 800 } });
  const { x, width } = await page.getByRole('link', { name: 'module acme.cloud.volume' }).boundingBox();
  expect(x).toBeGreaterThan(0);
  expect(x + width).toBeLessThan(360);
});

test('where nothing needs a query, the graph is the explorer', async () => {
  const page = await open(`${reportOf(folderOf({ 'site.yml': play('debug: {}') }))}#view=graph`);
  expect(await page.locator('.node title').allTextContents()).toEqual(['playbook site.yml']);
  expect(await page.getByRole('link', { name: 'Back to the picture' }).count()).toBe(0);
});

test.each([
  ['many names', crowdedProject],
  ['awkward names', awkwardProject],
])('the SVG of %s is well-formed, and nothing in it overlaps or sticks out', async (_, project) => {
  const path = join(folderOf(), 'calls.svg');
  playgraph(['graph', project(), '--isolated', '-o', path]);
  const page = await open(pathToFileURL(path).href);
  const { errors, boxes, faults } = await page.evaluate(() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const [frames, texts] = [all('title + rect'), all('text')];
    const at = (element) => element.getBoundingClientRect();
    const overlap = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    const within = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
    const colliding = (some) => some.filter((a) => some.some((b) => a !== b && overlap(at(a), at(b))));
    const outside = texts.filter(
      (text) => !within(at(text), at(text.parentNode.querySelector(':scope > rect') ?? document.documentElement)),
    );
    return {
      errors: all('parsererror, img').length,
      boxes: frames.length,
      faults: [...colliding(frames), ...colliding(texts), ...outside].map((element) => element.outerHTML),
    };
  });
  expect([errors, faults]).toEqual([0, []]);
  expect(boxes).toBeGreaterThanOrEqual(15);
});

test('the whole graph opens by keyboard, and a module lights up its paths', async () => {
  const page = await open(`${example}#view=graph`);
  await page.getByRole('link', { name: 'explore every file and role' }).press('Enter');
  await page.getByRole('button', { name: 'playbook site.yml' }).press('Enter');
  await page.getByRole('button', { name: 'playbook provision.yml' }).click();
  expect(await (await open(page.url())).locator('.node').count()).toBe(9);
  await page.getByRole('button', { name: 'module acme.cloud.volume' }).click();
  expect(await page.locator('.node.lit title').allTextContents()).toEqual([
    'module acme.cloud.volume',
    'playbook provision.yml',
    'playbook site.yml',
  ]);
});

test('names stay text in the page, and arguments stay out', async () => {
  const url = reportOf(hostileProject());
  expect(await firstCells(await open(`${url}#view=tasks`))).toEqual(NAMES);
  expect(readFileSync(new URL(url), 'utf8')).not.toContain('hunter2');
});

test("dot and Mermaid's parser accept the diagrams, and --depth cuts them", async () => {
  const diagram = (...flags) => playgraph(['graph', hostileProject(), '-f', ...flags]).stdout;
  const labels = (...flags) =>
    JSON.parse(must('dot', ['-Tjson'], { input: diagram('dot', ...flags) })).objects.map(
      (node) => node._ldraw_.at(-1).text,
    );
  expect(labels()).toEqual(expect.arrayContaining([NAMES[0], NAMES[1], 'two lines | cell']));
  expect(labels('--depth', '1')).toEqual(['playbook site.yml', 'play']);
  const page = await blankPage();
  await page.addScriptTag({ content: script('mermaid/dist/mermaid.min.js') });
  await page.setContent((await page.evaluate((text) => mermaid.render('a', text), diagram('mermaid'))).svg);
  expect(await page.locator('.nodeLabel').allTextContents()).toEqual(expect.arrayContaining([NAMES[0], '=1+1']));
});

const opProject = () =>
  folderOf({
    'ops/create.yml': '- hosts: all\n  roles: [{role: vm, op: create}]\n',
    'ops/delete.yml': '- hosts: all\n  roles: [{role: vm, op: delete}]\n',
    'ask.yml': '- hosts: all\n  roles: [vm]\n',
    'both.yml': play(
      '{include_role: {name: vm}, vars: {op: create}}',
      '{include_role: {name: vm}, vars: {op: delete}}',
    ),
    'ansible.cfg': '[defaults]\nroles_path = roles\n',
    'roles/vm/tasks/main.yml': '- {name: Choose, include_tasks: "do_{{ op }}.yml"}\n',
    'roles/vm/tasks/do_create.yml': '- {name: Create, acme.gone.vm: }\n',
    'roles/vm/tasks/do_delete.yml': '- {name: Delete, acme.gone.vm: }\n',
  });

test('a playbook has only what its own variables reach, and a folder has one list', async () => {
  const url = reportOf(opProject());
  const listed = async (filter) => firstCells(await open(`${url}#view=tasks&${filter}`));
  expect(await listed('playbook=ops/create.yml')).toEqual(['Create', 'Choose']);
  expect(await listed('folder=ops&status=gap')).toEqual(['Create', 'Delete']);
  const opened = ['playbook:ops/delete.yml', 'role:roles/vm', 'taskfile:roles/vm/tasks/main.yml'];
  const page = await open(`${url}#view=graph&${opened.map((key) => `open=${key}`).join('&')}`);
  expect(await page.locator('.node.taskfile title').allTextContents()).toEqual([
    'taskfile roles/vm/tasks/main.yml',
    'taskfile roles/vm/tasks/do_delete.yml',
  ]);
});

test("a task has each playbook's path, through the call that leads to it, and says which is only possible", async () => {
  const page = await open(`${reportOf(opProject())}#view=tasks&task=roles/vm/tasks/do_delete.yml:1`);
  const ways = await page.$$eval('.way', (all) =>
    all.map((way) => [...way.querySelectorAll('p, li')].map((each) => each.textContent.trim())),
  );
  const [role, main, end] = ['role roles/vm', 'roles/vm/tasks/main.yml:1', 'roles/vm/tasks/do_delete.yml:1'];
  expect(ways).toEqual([
    ['both.yml', 'both.yml:4', role, main, end],
    ['ops/delete.yml', 'ops/delete.yml:2', role, main, end],
    ['ask.yml only possible', 'ask.yml:2', role, `${main} names what it calls by a variable`, end],
  ]);
});

test('with tags, a playbook lists the tasks that run in it', async () => {
  const source = folderOf({
    'all.yml': play('{import_tasks: t/x.yml, tags: go}'),
    'some.yml': play('import_tasks: t/x.yml'),
    't/x.yml': '- {name: Tagged, ping: , tags: go}\n- {name: Bare, ping: }\n',
  });
  const url = reportOf(source, '--tags', 'go');
  expect(await firstCells(await open(`${url}#view=tasks&playbook=all.yml`))).toContain('Bare');
  expect(await firstCells(await open(`${url}#view=tasks&playbook=some.yml`))).not.toContain('Bare');
});

test("a module shows its tasks' statuses", async () => {
  const page = await open(`${example}#view=modules&q=database`);
  expect(await page.locator('td[data-title=Status]').allTextContents()).toEqual(['✕ 1 blocked']);
});

test('the first screen has the meaning and the next command, which can be copied', async () => {
  const page = await open(example, {
    viewport: { width: 1280, height: 800 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const copy = page.locator('.next').getByRole('button');
  for (const part of [copy, page.getByText('The share leaves out')])
    expect((await part.boundingBox()).y).toBeLessThan(400);
  await copy.click();
  await page.getByText('Copied').waitFor();
  expect(await page.evaluate('navigator.clipboard.readText()')).toMatch(/^playgraph cover .*platform --isolated$/);
});

test('Escape, Close, Back and a reload keep the search, the rows, the scroll position and the focus', async () => {
  const tasks = Array.from({ length: 700 }, (_, index) => `{name: Step ${index}, ping: }`);
  const page = await open(`${reportOf(folderOf({ 'site.yml': play(...tasks, 'debug:') }))}#view=tasks`);
  const place = () =>
    page.evaluate(() => ({
      search: document.querySelector('input').value,
      rows: document.querySelectorAll('#list tbody tr').length,
      top: Math.round(document.documentElement.scrollTop),
      focus: document.activeElement.textContent,
    }));
  await page.getByLabel('Search tasks').fill('step');
  await page.getByRole('button', { name: 'Show more' }).click();
  const link = page.getByRole('link', { name: 'Step 400', exact: true });
  await link.focus();
  const before = await place();
  expect(before).toMatchObject({ search: 'step', rows: 600, focus: 'Step 400' });
  expect(before.top).toBeGreaterThan(5000);
  const details = page.getByLabel('Task details');
  const waysBack = [
    () => page.keyboard.press('Escape'),
    () => page.getByRole('button', { name: 'Close' }).click(),
    () => page.goBack(),
    async () => {
      await page.reload();
      await details.waitFor();
      await page.keyboard.press('Escape');
    },
    async () => {
      await details.getByRole('link', { name: 'Show in the graph' }).click();
      await page.locator('.explorer').waitFor();
      await page.goBack();
      await details.waitFor();
      await page.keyboard.press('Escape');
    },
  ];
  for (const back of waysBack) {
    await link.press('Enter');
    await details.waitFor();
    await back();
    await details.waitFor({ state: 'hidden' });
    expect(await place(), String(back)).toEqual(before);
  }
  await page.reload();
  expect(await place()).toEqual(before);
});

test('a task that was opened by a shared link closes onto its list', async () => {
  const page = await open(`${example}#view=tasks&status=blocked&task=provision.yml:17`);
  await page.keyboard.press('Escape');
  await page.getByLabel('Task details').waitFor({ state: 'hidden' });
  expect(new URL(page.url()).hash).toBe('#view=tasks&status=blocked');
});
