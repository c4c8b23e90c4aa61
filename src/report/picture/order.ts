import { isFold, type Box, type Link, type Picture } from './types.js';

const SWEEPS = 4;

/** Orders each column so that few links cross, by moving a box towards those that it is linked to. */
export function untangled({ columns, links }: Picture): Box[][] {
  const order = columns.map(({ boxes }) => [...boxes]);
  const heights = new Map<Box, number>();
  const measure = (boxes: readonly Box[]): void =>
    boxes.forEach((box, index) => heights.set(box, (index + 0.5) / boxes.length));
  const pull = (box: Box): number => {
    const own = links.filter(({ from, to }) => from === box || to === box);
    // A fold is linked to nearly everything, so it says little about where a box belongs.
    const other = ({ from, to }: Link): Box => (from === box ? to : from);
    const weigh = (link: Link): number =>
      Math.sqrt(link.amount) * (isFold(other(link)) && !other(link).status ? 0.1 : 1);
    const sum = own.reduce((total, link) => total + weigh(link) * (heights.get(other(link)) ?? 0), 0);
    return sum / own.reduce((total, link) => total + weigh(link), 0);
  };
  order.forEach(measure);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const boxes of [...order.slice(0, -1).reverse(), ...order.slice(1)]) {
      const pulls = new Map(boxes.map((box) => [box, pull(box)]));
      const ranks = new Map(boxes.map((box) => [box, boxes.findIndex((other) => maySwap(box, other, boxes))]));
      const by = (values: Map<Box, number>, a: Box, b: Box): number => (values.get(a) ?? 0) - (values.get(b) ?? 0);
      measure(boxes.sort((a, b) => by(ranks, a, b) || by(pulls, a, b)));
    }
  }
  return order;
}

const isPinned = (box: Box): boolean => isFold(box) || box.kind === 'unreached';

/** Modules stay with their status. Above a fold they are the largest of many, and so stay ranked. */
function maySwap(a: Box, b: Box, column: readonly Box[]): boolean {
  if (isPinned(a) || isPinned(b)) return a === b;
  if (a.status !== b.status) return false;
  return !a.status || a.total === b.total || !column.some((box) => box.status === a.status && isFold(box));
}
