// What holds for the report of a scan, a controller and a batch alike.
/* global addEventListener, axe, dispatchEvent, document, getComputedStyle, innerWidth, location */
import { delimiter } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { firstCells, open, script } from '../support/browser.js';
import { NAMES } from '../support/hostile.js';
import { REPORTS } from '../support/reports.js';

const given = (process.env.PLAYGRAPH_TEST_REPORTS ?? '').split(delimiter).filter(Boolean);
const ALL = [...Object.entries(REPORTS), ...given.map((path) => [path, () => pathToFileURL(path).href])];

/** Runs in the page. It opens each view with all its rows, and from there every link whose own words state a count. */
async function followCounts() {
  const go = (hash) =>
    new Promise((drawn) => {
      addEventListener('hashchange', drawn, { once: true });
      location.replace(`${hash}&rows=all`);
    });
  const views = new Map([...document.querySelectorAll('nav a')].map(({ hash }) => [hash, []]));
  // The rows are only counted, and laying out thousands of lists would take most of the time.
  document.querySelector('main').hidden = true;
  const faults = [];
  const rowsAt = new Map();
  for (const [hash] of views) {
    await go(hash);
    rowsAt.set(hash, document.querySelectorAll('#list tbody tr').length);
    // A link of the class `name` has the user's words, in which a number is no count.
    for (const link of document.querySelectorAll('a[href^="#"]:not(.name)')) {
      const words = link.querySelector('title')?.textContent ?? link.textContent;
      const stated = (/: ([\d,]+) (?:task|module)/.exec(words) ?? /(?:^|\s)(\d[\d,]*)(?:\s|$)/.exec(words))?.[1];
      if (stated === undefined) continue;
      const target = link.getAttribute('href');
      views.set(target, views.get(target) ?? []);
      views.get(target).push([Number(stated.replaceAll(',', '')), words]);
    }
  }
  let followed = 0;
  for (const [hash, claims] of views)
    for (const [amount, words] of claims) {
      followed++;
      if (rowsAt.get(hash) !== amount) faults.push(`"${words}" leads to ${rowsAt.get(hash)} rows at ${hash}`);
    }
  return { followed, faults: [...new Set(faults)] };
}

test.each(ALL)(
  'in the report %s, each link with a count leads to that many rows',
  { timeout: 900_000 },
  async (name, report) => {
    const { followed, faults } = await (await open(await report())).evaluate(followCounts);
    if (given.includes(name)) console.log(`${name}: ${followed} links`);
    expect(faults).toEqual([]);
    expect(followed).toBeGreaterThan(10);
  },
);

const hashesOf = (page) => page.$$eval('nav a', (tabs) => tabs.map(({ hash }) => hash));

/** Runs in the page. It gives what sticks out at the side, or is cut off by its cell. */
function cutOff() {
  const parts = [...document.querySelectorAll('td, th, pre, dd')].filter((part) => part.checkVisibility());
  const edgeOf = (part) => Math.min(innerWidth, part.closest('section')?.getBoundingClientRect().right ?? Infinity);
  const cut = parts.filter(
    (part) => part.getBoundingClientRect().right > edgeOf(part) + 1 || part.scrollWidth > part.clientWidth + 1,
  );
  const hidden = [...document.querySelectorAll('main td:not(:empty)')].filter(
    (cell) => getComputedStyle(cell).display === 'none',
  );
  return [...cut, ...hidden, ...(document.documentElement.scrollWidth > innerWidth ? [document.body] : [])]
    .slice(0, 3)
    .map((part) => `${location.hash} ${part.outerHTML.slice(0, 120)}`);
}

const EXTRA_VIEWS = {
  example: ['#view=tasks&status=gap&task=provision.yml:17', '#view=graph&module=acme.fabric.vlan'],
  controller: ['#view=queries'],
  count: ['#view=nodes-by-template'],
  batch: ['#view=sources&about=platform', '#view=tasks&source=platform'],
};

test.each(
  Object.keys(EXTRA_VIEWS).flatMap((name) => [
    [name, 'light', 1280],
    [name, 'dark', 360],
  ]),
)('every view of the report %s is accessible and whole, %s at %i pixels', async (name, colorScheme, width) => {
  const url = await REPORTS[name]();
  const page = await open(url, { colorScheme, viewport: { width, height: 800 } });
  for (const hash of [...(await hashesOf(page)), ...EXTRA_VIEWS[name]]) {
    await page.goto(url + hash);
    await page.reload();
    await page.evaluate(script('axe-core/axe.min.js'));
    const { violations } = await page.evaluate(() => axe.run());
    const serious = violations.filter(({ impact }) => /serious|critical/.test(impact));
    expect(serious.map(({ id, nodes }) => `${hash} ${id} ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate(cutOff)).toEqual([]);
  }
});

test.each(['large', 'count'])('no column of the report %s is cut off on a tablet', async (name) => {
  const url = await REPORTS[name]();
  const page = await open(url, { viewport: { width: 920, height: 800 } });
  for (const hash of await hashesOf(page)) {
    await page.goto(url + hash);
    await page.reload();
    expect(await page.evaluate(cutOff)).toEqual([]);
  }
});

test('paper gets every row and column, and the screen is as it was afterwards', async () => {
  const page = await open(`${await REPORTS.large()}#view=tasks&status=unknown`, {
    viewport: { width: 700, height: 800 },
  });
  expect(await firstCells(page)).toHaveLength(100);
  const all = Number.parseInt(await page.getByRole('status').textContent());
  await page.emulateMedia({ media: 'print' });
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
  expect([(await firstCells(page)).length, await page.evaluate(cutOff)]).toEqual([all, []]);
  await page.evaluate(() => dispatchEvent(new Event('afterprint')));
  expect(await firstCells(page)).toHaveLength(100);
});

test.each([
  ['controller', /^Covered: /],
  ['count', /^\d+ nodes today, and \d+ after cover/],
  ['batch', /% covered: /],
])('the report %s has its headline without a script', async (name, headline) => {
  const page = await open(await REPORTS[name](), { javaScriptEnabled: false });
  expect(await page.locator('h1').textContent()).toMatch(headline);
});

test('a template is found by search and sort, and leads to its tasks and its fix', async () => {
  const page = await open(`${await REPORTS.controller()}#view=templates`);
  expect(await page.locator('nav a').allTextContents()).toEqual(['Overview', 'Templates', 'Modules', 'Tasks']);
  expect(await firstCells(page)).toContain(NAMES[0]);
  await page.getByLabel('Search templates').fill('deploy both');
  for (let times = 0; times < 2; times++) await page.getByRole('button', { name: 'Template' }).click();
  expect(await firstCells(page)).toEqual(['Deploy 11', 'Deploy 6', 'Deploy 1']);
  await page.getByRole('link', { name: 'Deploy 6' }).click();
  await page.getByText('Template: Deploy 6').waitFor();
  expect(await page.locator('td[data-title=Module]').allTextContents()).toEqual(['acme.cloud.disk', 'acme.cloud.vm']);

  const counted = await open(`${await REPORTS.count()}#view=templates&q=build`);
  await counted.getByRole('link', { name: 'Fix' }).click();
  expect(await counted.getByLabel('Details').locator('pre').textContent()).toMatch(/^git clone .*\nplaygraph cover /);
});

test("a batch's source leads to its own cover command, and one that failed to the cause", async () => {
  const page = await open(`${await REPORTS.batch()}#view=sources`);
  const rowOf = (name) => page.getByRole('row').filter({ hasText: name });
  await rowOf('platform').getByRole('link', { name: 'Fix' }).click();
  expect(await page.getByLabel('Details').locator('pre').textContent()).toMatch(
    /^playgraph cover \S+platform --isolated$/,
  );
  await page.keyboard.press('Escape');
  await rowOf('nowhere').getByRole('link', { name: 'Why' }).click();
  await page.getByText('Why it was not read').waitFor();
});

test('a count opens on its figure and chart, then the jobs that differ, and its lists can be searched', async () => {
  const page = await open(await REPORTS.count(), { viewport: { width: 1280, height: 800 } });
  expect((await page.locator('h2').allTextContents()).slice(2, 4)).toEqual([
    'Nodes by day',
    'Jobs that differ from what the controller stored',
  ]);
  for (const chart of await page.locator('.days figure').all()) {
    const { y, height } = await chart.boundingBox();
    expect(y + height).toBeLessThan(800);
  }
  expect(await page.getByRole('link', { name: 'nodes.csv' }).getAttribute('href')).toBe('nodes.csv');
  await page.getByRole('link', { name: '1 differs' }).click();
  await page.getByText('Check: differs').waitFor();
  expect(await firstCells(page)).toEqual(['4']);
  const hosts = await open(`${await REPORTS.count()}#view=nodes-that-look-like-inventory-hosts&q=db1`);
  expect(await firstCells(hosts)).toEqual(['db1.example.org']);
});
