/* global axe, mermaid */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { hostileProject, NAMES } from '../support/hostile.js';
import { folderOf, must, playgraph, ROOT } from '../support/index.js';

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
  expect(await page.locator('h1').textContent()).toMatch(/^50% covered/);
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

test('the graph opens by keyboard, and a module lights up its paths', async () => {
  const page = await open(`${example}#view=graph`);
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
