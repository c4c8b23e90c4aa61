import type { TaskPaths } from '../../coverage/task-paths.js';
import { ACCEPTED_TITLE } from '../accepted.js';
import { errorsLineOf } from '../coverage-view.js';
import { figure, place, plain } from '../terminal.js';
import { labelOf } from './boxes.js';
import { pictureOf } from './content.js';
import { describe, draw } from './draw.js';
import { WIDTH } from './layout.js';
import { legendOf } from './legend.js';
import { sign, text, type Colours } from './marks.js';
import { element, escaped, rounded } from './markup.js';
import { fitted, FONT, widthOf } from './text-width.js';
import type { Picture } from './types.js';

const [HEIGHT, MARGIN] = [720, 40];
/** Where the room for the columns starts and ends. */
const [TOP, BOTTOM] = [109, 639];

/** The report's light colours, written out: few viewers but browsers know CSS variables. */
const COLOURS: Colours = {
  paper: '#ffffff',
  card: '#f4f6f8',
  text: '#1b2028',
  soft: '#545e6b',
  line: '#cfd6de',
  covered: '#0b6e3c',
  blocked: '#b3261e',
  uncovered: '#c77700',
  unknown: '#6b3fb5',
  exempt: '#545e6b',
};

/** The picture as a file of its own, 16:9, in nothing but plain SVG 1.1. */
export function renderSvg(paths: TaskPaths): string {
  const picture = pictureOf(paths);
  const { headline, subject, columns, unit } = picture;
  const room = WIDTH - 2 * MARGIN;
  // Bold type is up to a seventh wider, by the font.
  const boldRoom = 0.86 * room;
  const size = Math.max(16, Math.min(28, Math.floor(boldRoom / widthOf(headline, 1))));
  const modules = columns.at(-1)?.boxes.map((box) => labelOf(box, unit));
  const errors = errorsLineOf(paths.coverage) ?? '';
  const parts = [
    element('title', {}, escaped(headline)),
    element('desc', {}, escaped(modules ? `${describe(picture)}. ${modules.join('; ')}.` : subject)),
    element('rect', { width: WIDTH, height: HEIGHT, fill: COLOURS.paper }),
    text(fitted(headline, size, boldRoom), MARGIN, 56, size, COLOURS.text, { 'font-weight': 'bold' }),
    text(fitted(subject, 15, room - 1.1 * widthOf(errors, 15)), MARGIN, 83, 15, COLOURS.soft),
    text(errors, WIDTH - MARGIN, 83, 15, COLOURS.blocked, { 'text-anchor': 'end' }),
    columns.length > 0 ? body(picture) : noPaths(picture),
    ...acceptedNote(paths, room),
  ];
  const sheet = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: WIDTH,
    height: HEIGHT,
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
  };
  return `${element('svg', { ...sheet, role: 'img', 'font-family': FONT }, `\n${parts.join('\n')}\n`)}\n`;
}

/** One line has room for few reasons, so all of them are in its tooltip. */
function acceptedNote({ tasks }: TaskPaths, room: number): string[] {
  const reasons = tasks.flatMap(({ row }) => (row.accepted ? `${place(row)}: ${plain(row.accepted)}` : []));
  if (reasons.length === 0) return [];
  const words = `${ACCEPTED_TITLE} (${figure(reasons.length)}): ${reasons.join('; ')}`;
  const line = text(fitted(words, 13, room), MARGIN, BOTTOM + 73, 13, COLOURS.soft);
  return [element('g', {}, element('title', {}, escaped(words)), line)];
}

function body(picture: Picture): string {
  const { markup, height } = draw(picture, { colours: COLOURS, margin: MARGIN });
  const parts = [
    element('g', { transform: `translate(0 ${Math.round(TOP + (BOTTOM - TOP - height) * 0.45)})` }, markup),
  ];
  let x = MARGIN;
  for (const { mark, words } of legendOf(picture, COLOURS)) {
    parts.push(
      element(
        'g',
        { transform: `translate(${rounded(x)} ${BOTTOM + 19})` },
        mark,
        text(words, 22, 13, 14, COLOURS.text),
      ),
    );
    x += widthOf(words, 14) + 42;
  }
  return [...parts, text(picture.notes.join(' '), MARGIN, BOTTOM + 56, 13, COLOURS.soft)].join('\n');
}

function noPaths({ notes }: Picture): string {
  const centred = { 'text-anchor': 'middle' };
  return [
    sign('exempt', WIDTH / 2, 320, COLOURS, 4),
    text('No path leads to a module that needs a query.', WIDTH / 2, 400, 22, COLOURS.text, centred),
    text(notes.join(' '), WIDTH / 2, 432, 15, COLOURS.soft, centred),
  ].join('\n');
}
