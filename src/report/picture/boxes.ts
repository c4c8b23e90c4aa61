import type { Status } from '../../coverage/types.js';
import { count, figure } from '../terminal.js';
import type { Frame } from './layout.js';
import { sign, text, type Colours } from './marks.js';
import { element, escaped, legible } from './markup.js';
import { fitted, widthOf } from './text-width.js';
import { isFold, type Box, type Picture } from './types.js';

interface BoxStyle {
  readonly colours: Colours;
  readonly unit: Picture['unit'];
  readonly callerSize: number;
  readonly moduleSize: number;
}

const NOUNS: Partial<Record<Box['kind'], string>> = {
  playbook: 'playbook',
  role: 'role',
  taskfile: 'task file',
  own: 'tasks in',
  module: 'module',
  collection: 'collection',
};

/** All that a box says, uncut: its tooltip, and its name for a screen reader. */
export function labelOf({ kind, name, counts, total, reason }: Box, unit: string): string {
  const parts = counts.map(([status, amount]) => `${figure(amount)} ${status}`);
  return `${NOUNS[kind] ?? ''} ${name}: ${count(total, unit)}, ${parts.join(', ')}${reason ? ` (${reason})` : ''}`.trim();
}

/** Gives what draws one box. Boxes of a kind share a size of type, the largest that suits them all. */
export function boxDrawer(
  frames: ReadonlyMap<Box, Frame>,
  colours: Colours,
  unit: Picture['unit'],
): (box: Box, frame: Frame) => string[] {
  const sizeOf = (isModule: boolean, least: number, padding: number): number => {
    const own = [...frames].filter(([box]) => (box.status !== undefined) === isModule);
    const fitting = own.map(([{ name }, { width }]) => Math.floor((width - padding) / widthOf(legible(name), 1)));
    return Math.max(least, Math.min(16, ...fitting));
  };
  const style = { colours, unit, callerSize: sizeOf(false, 14, 22), moduleSize: sizeOf(true, 14, 130) };
  return (box, frame) => [
    element('title', {}, escaped(labelOf(box, unit))),
    ...(box.status ? moduleBox(box, box.status, frame, style) : callerBox(box, frame, style)),
  ];
}

function moduleBox(box: Box, status: Status, frame: Frame, { colours, unit, moduleSize: size }: BoxStyle): string[] {
  const { x, y, width, height } = frame;
  const middle = y + height / 2;
  const amount = unit === 'task' ? figure(box.total) : '';
  const room = width - 54 - widthOf(amount, size);
  const sizeWithin = (left: number): number => Math.min(size, Math.floor(left / widthOf(legible(box.name), 1)));
  // The name shrinks a little to make room for the reason, but is never cut for it.
  const beside = sizeWithin(room - widthOf(box.reason ?? '', 12) - 6);
  const [smaller, reason] = beside >= 13 ? [beside, box.reason ?? ''] : [Math.max(12, sizeWithin(room)), ''];
  return [
    element('rect', { ...frame, rx: 6, fill: colours.paper }),
    element('rect', {
      ...frame,
      rx: 6,
      fill: colours[status],
      'fill-opacity': isFold(box) ? '0' : '0.1',
      stroke: colours[status],
      'stroke-opacity': isFold(box) ? '0.5' : undefined,
    }),
    sign(status, x + 17, middle, colours),
    text(
      fitted(box.name, smaller, room),
      x + 33,
      middle + 5,
      smaller,
      colours.text,
      isFold(box) ? { 'font-style': 'italic' } : {},
    ),
    text(reason, x + room + 33, middle + 4.5, 12, colours.soft, { 'text-anchor': 'end' }),
    text(amount, x + width - 11, middle + 5, size, colours.text, { 'text-anchor': 'end', 'font-weight': 'bold' }),
  ];
}

function callerBox(box: Box, frame: Frame, { colours, unit, callerSize: size }: BoxStyle): string[] {
  const { x, y, width, height } = frame;
  const isAside = isFold(box) || box.kind === 'own' || box.kind === 'unreached';
  const name = box.kind === 'own' ? `in ${box.name.split('/').at(-1)} itself` : box.name;
  const [upper, lower] = [y + height / 2 - 4, y + height / 2 + 15];
  let right = x + width - 11;
  const counts = box.counts.toReversed().flatMap(([status, amount]) => {
    const left = right - widthOf(figure(amount), 12);
    right = left - 23;
    return [sign(status, left - 9, lower - 4.3, colours, 0.75), text(figure(amount), left, lower, 12, colours.text)];
  });
  const total = count(box.total, unit);
  const wordings = [box.kind === 'role' ? `role · ${total}` : total, total, figure(box.total)];
  return [
    element('rect', {
      ...frame,
      rx: 6,
      fill: isAside ? colours.paper : colours.card,
      stroke: isAside ? colours.line : colours.soft,
    }),
    text(
      box.kind === 'folder' ? fittedFolder(box, size, width - 22) : fitted(name, size, width - 22),
      x + 11,
      upper,
      size,
      colours.text,
      isAside ? { 'font-style': 'italic' } : {},
    ),
    text(wordings.find((words) => widthOf(words, 12) <= right - x - 8) ?? '', x + 11, lower, 12, colours.soft),
    ...counts,
  ];
}

/** The count stays, and the folder's path is cut. */
function fittedFolder({ name, key }: Box, size: number, width: number): string {
  const lead = name.slice(0, -key.length);
  return lead + fitted(key, size, width - widthOf(lead, size));
}
