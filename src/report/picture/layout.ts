import { STATUS_ORDER } from './choose.js';
import { untangled } from './order.js';
import type { Box, Link, Picture } from './types.js';

export const WIDTH = 1280;
/** The most that the columns take, so that with a headline and a legend they fit 16:9. */
const TALLEST = 500;

const MODULE = { least: 30, roomy: 40, gap: 6, width: 350 };
const OTHER = { least: 48, roomy: 56, gap: 8, width: 280 };
/** The widths of a band: the thinnest, of all at one box, and the most that one task gets. */
const BAND = { least: 0.8, most: 120, perTask: 8 };
/** Keeps the bands clear of a box's round corners. */
const INSET = 5;

export interface Frame {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Strand {
  readonly link: Link;
  readonly width: number;
  readonly start: { x: number; y: number };
  readonly end: { x: number; y: number };
}

export interface Layout {
  readonly height: number;
  readonly frames: ReadonlyMap<Box, Frame>;
  readonly strands: readonly Strand[];
}

/** The columns are known, so this needs none of a general graph layout's search for ranks. */
export function layOut(picture: Picture, margin: number): Layout {
  const { links } = picture;
  const columns = untangled(picture).map((boxes, index, all) => ({
    boxes,
    ...(index === all.length - 1 ? MODULE : OTHER),
  }));
  const bandsAt = (box: Box, scale: number): number =>
    Math.max(
      ...SIDES.map(({ near }) => sum(links.filter((link) => link[near] === box).map((link) => widthAt(link, scale)))),
    );
  const heightsOf = (boxes: readonly Box[], least: number, scale: number): number[] =>
    boxes.map((box) => Math.max(least, bandsAt(box, scale) + 2 * INSET));

  // A box grows to hold its bands side by side. They have one scale, the largest at which each column fits.
  const fits = (scale: number): boolean =>
    columns.every(
      ({ boxes, least, gap }) =>
        boxes.every((box) => bandsAt(box, scale) <= BAND.most) &&
        sum(heightsOf(boxes, least, scale)) + gap * (boxes.length - 1) <= TALLEST,
    );
  let scale = BAND.perTask;
  while (!fits(scale) && links.some((link) => widthAt(link, scale) > BAND.least)) scale *= 0.95;

  const stacks = columns.map(({ boxes, least, roomy, gap }) => {
    const gaps = gap * (boxes.length - 1);
    let minHeight = roomy;
    while (minHeight > least && sum(heightsOf(boxes, minHeight, scale)) + gaps > TALLEST) minHeight--;
    return heightsOf(boxes, minHeight, scale);
  });
  const height = Math.min(TALLEST, Math.max(...stacks.map((heights) => sum(heights) + 22 * (heights.length - 1))));
  const wider = columns.length < 3 ? 70 : 0;
  const between = (WIDTH - 2 * margin - sum(columns.map(({ width }) => width + wider))) / (columns.length - 1);
  const frames = new Map<Box, Frame>();
  let x = margin;
  columns.forEach(({ boxes, width }, index) => {
    const heights = stacks[index] ?? [];
    const spare = height - sum(heights);
    const gap = Math.min(64, spare / Math.max(1, boxes.length - 1));
    let y = (spare - gap * (boxes.length - 1)) / 2;
    boxes.forEach((box, row) => {
      const frame = { x, y, width: width + wider, height: heights[row] ?? 0 };
      frames.set(box, frame);
      y += frame.height + gap;
    });
    // More links cross on the way to the modules, so those get more of the room.
    x += width + wider + between * (columns.length < 3 ? 1 : 0.85 + 0.3 * index);
  });
  return { height, frames, strands: strandsOf(links, frames, scale) };
}

const SIDES = [
  { near: 'from', far: 'to', point: 'start' },
  { near: 'to', far: 'from', point: 'end' },
] as const;

const sum = (values: readonly number[]): number => values.reduce((all, value) => all + value, 0);
const widthAt = ({ amount }: Link, scale: number): number => Math.max(BAND.least, scale * amount);

function strandsOf(links: readonly Link[], frames: ReadonlyMap<Box, Frame>, scale: number): Strand[] {
  const frameOf = (box: Box): Frame => frames.get(box) as Frame;
  const strands = links.map((link) => ({
    link,
    width: widthAt(link, scale),
    start: { x: frameOf(link.from).x + frameOf(link.from).width, y: 0 },
    end: { x: frameOf(link.to).x, y: 0 },
  }));
  const rankOf = ({ link }: Strand): number => 2 * STATUS_ORDER.indexOf(link.status) + Number(link.possible);
  for (const [box, frame] of frames) {
    for (const { near, far, point } of SIDES) {
      // In the order of their far ends, they leave a box without crossing.
      const own = strands
        .filter(({ link }) => link[near] === box)
        .sort((a, b) => frameOf(a.link[far]).y - frameOf(b.link[far]).y || rankOf(a) - rankOf(b));
      const spare = frame.height - sum(own.map(({ width }) => width));
      const gap = Math.min(1.5, (spare - 2 * INSET) / own.length);
      let y = frame.y + (spare - gap * (own.length - 1)) / 2;
      for (const strand of own) {
        strand[point].y = y + strand.width / 2;
        y += strand.width + gap;
      }
    }
  }
  return strands;
}
