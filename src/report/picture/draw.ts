import { boxDrawer } from './boxes.js';
import { layOut, type Strand } from './layout.js';
import { text, type Colours } from './marks.js';
import { element, rounded } from './markup.js';
import { FONT } from './text-width.js';
import { isFold, type Box, type Picture } from './types.js';

interface Style {
  readonly colours: Colours;
  readonly margin: number;
  /** Makes each box a link, and says which paths lead through it. */
  readonly linkOf?: (box: Box) => string;
}

/** The room above the columns, for their titles. */
const ABOVE = 30;

/** The picture in a sentence, for those who can't see it. */
export function describe({ columns }: Picture): string {
  return `Paths from ${columns.map(({ title }) => title.toLowerCase()).join(' to ')}`;
}

/** The columns and their links, from the top left of a sheet that is `WIDTH` wide. */
export function draw(picture: Picture, { colours, margin, linkOf }: Style): { markup: string; height: number } {
  const { height, frames, strands } = layOut(picture, margin);
  const ids = new Map([...frames.keys()].map((box, index) => [box, index]));
  const titles = picture.columns.map(({ title, boxes }) =>
    text(title.toUpperCase(), frames.get(boxes[0] as Box)?.x ?? 0, -14, 12, colours.soft, {
      'font-weight': 'bold',
      'letter-spacing': '0.8',
    }),
  );
  // Thin lines go on top, where the thick ones can't hide them.
  const lines = [...strands]
    .sort((a, b) => b.width - a.width)
    .map((strand) => line(strand, colours, linkOf && [...strand.link.through].map((box) => ids.get(box)).join(' ')));
  const drawBox = boxDrawer(frames, colours, picture.unit);
  const boxes = [...frames].map(([box, frame]) => {
    const body = drawBox(box, frame);
    return linkOf
      ? element('a', { href: linkOf(box), 'data-box': ids.get(box), 'data-count': box.total }, ...body)
      : element('g', {}, ...body);
  });
  const parts = [...titles, ...lines, ...boxes];
  return {
    markup: element('g', { transform: `translate(0 ${ABOVE})`, 'font-family': FONT }, parts.join('\n')),
    height: ABOVE + Math.ceil(height),
  };
}

function line({ link, width, start, end }: Strand, colours: Colours, through: string | undefined): string {
  const middle = (start.x + end.x) / 2;
  const point = (x: number, y: number): string => `${rounded(x)} ${rounded(y)}`;
  const curve = (from: Strand['start'], to: Strand['end'], down: number): string =>
    `${point(from.x, from.y + down)}C${point(middle, from.y + down)} ${point(middle, to.y + down)} ${point(to.x, to.y + down)}`;
  const colour = colours[link.status];
  // A band keeps its height, not its thickness, so that neighbours don't run into each other on a slope.
  const band = `M${curve(start, end, -width / 2)}L${curve(end, start, width / 2)}Z`;
  const shapes = link.possible
    ? [
        element('path', { d: band, fill: colour, 'fill-opacity': '0.2' }),
        element('path', {
          d: `M${curve(start, end, 0)}`,
          fill: 'none',
          stroke: colour,
          'stroke-width': 1.5,
          'stroke-dasharray': '6 4',
        }),
      ]
    : [element('path', { d: band, fill: colour, stroke: colour, 'stroke-width': 0.5 })];
  // What is left over is linked to nearly everything; at full strength its lines would bury the named paths.
  const isFaint = isFold(link.from) || isFold(link.to);
  return element('g', { opacity: isFaint ? '0.3' : '0.6', 'data-through': through }, ...shapes);
}
