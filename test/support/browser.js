// One Chromium for a file of tests. A page that logs an error or fetches anything fails its test.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { folderOf, must, playgraph, ROOT } from './index.js';

let browser;
const complaints = [];

beforeAll(async () => {
  const executablePath = process.env.CHROMIUM ?? must('sh', ['-c', 'command -v chromium']).trim();
  browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
  });
});
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  expect(complaints.splice(0)).toEqual([]);
});
afterAll(() => browser?.close());

export const script = (path) => readFileSync(join(ROOT, 'node_modules', path), 'utf8');
export const blankPage = () => browser.newPage();
export const firstCells = (page) => page.locator('#list tbody td:first-child').allTextContents();

export function reportOf(source, ...flags) {
  const path = join(folderOf(), 'report.html');
  playgraph(['scan', source, '--isolated', ...flags, '-o', path]);
  return pathToFileURL(path).href;
}

export async function open(url, options) {
  const page = await browser.newPage(options);
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => request.url().startsWith(url.split('#')[0]) || complaints.push(request.url()));
  await page.goto(url);
  return page;
}
