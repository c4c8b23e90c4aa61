/* global axe, document, mermaid */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { hostileProject, NAMES } from '../support/hostile.js';
import { folderOf, must, play, playgraph, ROOT } from '../support/index.js';
import { awkwardProject, crowdedProject } from '../support/picture.js';

let browser, example;
const complaints = [];
const script = (path) => readFileSync(join(ROOT, 'node_modules', path), 'utf8');

function reportOf(source) {
  const path = join(folderOf(), 'report.html');
  playgraph(['scan', source, '--isolated', '-o', path]);
  return pathToFileURL(path).href;
}

async function open(url, options) {
  const page = await browser.newPage(options);
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => request.url().startsWith(url.split('#')[0]) || complaints.push(request.url()));
  await page.goto(url);
  return page;
}
const firstCells = (page) => page.locator('tbody td:first-child').allTextContents();

beforeAll(async () => {
  const executablePath = process.env.CHROMIUM ?? must('sh', ['-c', 'command -v chromium']).trim();
  browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
  });
  example = reportOf(join(ROOT, 'examples/platform'));
});
afterEach(() => expect(complaints.splice(0)).toEqual([]));
afterAll(() => browser?.close());

test("search, filter, sort, a task's details and a shared link", async () => {
  const page = await open(example);
  expect(await page.locator('h1').textContent()).toMatch(/^At least 50% covered/);
  await page.getByRole('link', { name: 'Tasks', exact: true }).click();
  await page.getByLabel('Search tasks').fill('create');
  await page.getByLabel('Status').selectOption('covered');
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
    /provision.yml:22.*4.1.0 is the highest external version that serves 4.5.0.*provision.yml, site.yml/,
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
  await page.getByText('Only the tasks of site.yml').waitFor();
  await page.goBack();
  await page.getByRole('link', { name: 'role network' }).press('Enter');
  await page.locator('.explorer').waitFor();
  expect(await page.locator('.node title').first().textContent()).toBe('role roles/network');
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

test.each([
  ['light', 1280],
  ['dark', 360],
])('every view is accessible, %s at %i pixels', async (colorScheme, width) => {
  for (const view of [
    'overview',
    'playbooks',
    'modules',
    'tasks&task=provision.yml:17',
    'graph',
    'graph&module=acme.fabric.vlan',
    'problems',
  ]) {
    const page = await open(`${example}#view=${view}`, { colorScheme, viewport: { width, height: 800 } });
    await page.evaluate(script('axe-core/axe.min.js'));
    const { violations } = await page.evaluate(() => axe.run());
    expect(
      violations
        .filter(({ impact }) => /serious|critical/.test(impact))
        .map(({ id, nodes }) => `${view} ${id} ${nodes[0].html}`),
    ).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
    await page.close();
  }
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
  const page = await browser.newPage();
  await page.addScriptTag({ content: script('mermaid/dist/mermaid.min.js') });
  await page.setContent((await page.evaluate((text) => mermaid.render('a', text), diagram('mermaid'))).svg);
  expect(await page.locator('.nodeLabel').allTextContents()).toEqual(expect.arrayContaining([NAMES[0], '=1+1']));
});
