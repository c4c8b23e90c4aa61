// The chart of nodes by day and type. Both panels have one scale, so that their bars can be compared.
import { daysOf, periodOf } from '../awx/usage/period.js';
import { groupBy } from '../base/maps.js';
import type { NodeCount, NodeFigures } from '../coverage/count/types.js';
import { escapeHtml } from './html/page.js';
import { count, figure, plain } from './terminal.js';

/** Okabe and Ito's colours, which people who are colour-blind can tell apart. The last is for all other types. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#8a8f98'];
const PANELS: Readonly<Record<keyof NodeFigures, string>> = { now: 'Today', afterCover: 'After cover' };
const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [480, 190, 48, 10, 24];
const NOTE =
  'Each bar counts the nodes of the jobs that ended on that day, so the same node can appear in several bars.';

export function nodeChartOf({ period, byDay, byType, ...totals }: NodeCount): string {
  if (byDay.length === 0) return '';
  const days = daysOf(periodOf(period.since, period.until));
  const named = byType
    .slice(0, byType.length > COLOURS.length ? COLOURS.length - 1 : undefined)
    .map(({ type }) => type);
  const labels = [...named, ...(named.length < byType.length ? ['other types'] : [])].map((each) =>
    escapeHtml(plain(each)),
  );
  const layerOf = (type: string): number => (named.includes(type) ? named.indexOf(type) : named.length);
  const rowsOf = groupBy(byDay, ({ day }) => day);
  const stackOf = (day: string, when: keyof NodeFigures): number[] =>
    labels.map((_, layer) => sum(rowsOf.get(day)?.map((row) => (layerOf(row.type) === layer ? row[when] : 0)) ?? []));
  const top = roundUp(Math.max(...days.flatMap((day) => [sum(stackOf(day, 'now')), sum(stackOf(day, 'afterCover'))])));
  const step = (WIDTH - LEFT) / days.length;
  const yOf = (nodes: number): number => HEIGHT - BOTTOM - (nodes / top) * (HEIGHT - BOTTOM - TOP);

  const barOf = (day: string, index: number, when: keyof NodeFigures): string[] =>
    stackOf(day, when).flatMap((nodes, layer, stack) => {
      const y = yOf(sum(stack.slice(0, layer + 1)));
      const box = { x: LEFT + (index + 0.1) * step, y, width: step * 0.8, height: yOf(0) - yOf(nodes) };
      const place = Object.entries(box).map(([name, value]) => `${name}="${value.toFixed(2)}"`);
      const title = `<title>${day}, ${labels[layer]}: ${count(nodes, 'node')}</title>`;
      return nodes > 0 ? `<rect ${place.join(' ')} fill="${COLOURS[layer]}">${title}</rect>` : [];
    });
  const axes = [
    ...[0, top / 2, top].map(
      (nodes) =>
        `<line x1="${LEFT}" x2="${WIDTH}" y1="${yOf(nodes)}" y2="${yOf(nodes)}"/><text x="${LEFT - 6}" y="${yOf(nodes) + 4}" text-anchor="end">${figure(nodes)}</text>`,
    ),
    `<text x="${LEFT}" y="${HEIGHT - 6}">${period.since}</text>`,
    `<text x="${WIDTH}" y="${HEIGHT - 6}" text-anchor="end">${period.until}</text>`,
  ].join('');
  const panels = Object.entries(PANELS).map(([key, heading]) => {
    const when = key as keyof NodeFigures;
    const caption = `${heading}: ${totals.isLowerBound ? 'at least ' : ''}${count(totals[when], 'node')}`;
    const bars = days.flatMap((day, index) => barOf(day, index, when)).join('');
    return `<figure><figcaption>${caption}</figcaption><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${caption}, by day and device type">${axes}${bars}</svg></figure>`;
  });
  const legend = labels.map(
    (label, layer) =>
      `<li><svg width="12" height="12" aria-hidden="true"><rect width="12" height="12" fill="${COLOURS[layer]}"/></svg>${label}</li>`,
  );
  return `<section id="picture" class="by-day"><h2>Nodes by day</h2><div class="days">${panels.join('')}</div><ul>${legend.join('')}</ul><p class="soft">${NOTE}</p></section>`;
}

function sum(amounts: readonly number[]): number {
  return amounts.reduce((total, amount) => total + amount, 0);
}

/** The least round number that is not below this one and whose half is whole. */
function roundUp(amount: number): number {
  const unit = 10 ** Math.floor(Math.log10(Math.max(amount, 2) / 2));
  return Math.max(2, Math.ceil(amount / unit / 2) * unit * 2);
}
