import type { Status } from '../../coverage/types.js';
import { figure } from '../terminal.js';
import { STATUS_ORDER } from './choose.js';
import { sign, type Colours } from './marks.js';
import { element } from './markup.js';
import type { Picture } from './types.js';

const MEANINGS: Readonly<Record<Status, string>> = {
  uncovered: 'no query',
  blocked: 'gives no node',
  unknown: 'playgraph cannot tell',
  covered: 'AWX sees it',
  exempt: 'needs no query',
};

export interface LegendItem {
  /** Drawn in a square of 16, from its top left. */
  readonly mark: string;
  readonly words: string;
}

/** Explains just what the picture has. */
export function legendOf({ columns, links }: Picture, colours: Colours): LegendItem[] {
  const modules = columns.at(-1)?.boxes ?? [];
  const items = STATUS_ORDER.flatMap((status) => {
    const amount = modules.reduce((sum, box) => sum + (box.status === status ? box.total : 0), 0);
    return amount === 0
      ? []
      : { mark: sign(status, 8, 8, colours), words: `${figure(amount)} ${status}: ${MEANINGS[status]}` };
  });
  if (!links.some(({ possible }) => possible)) return items;
  const mark = element('path', { d: 'M0 8h16', stroke: colours.soft, 'stroke-width': 2, 'stroke-dasharray': '6 4' });
  return [...items, { mark, words: 'possible: depends on a variable' }];
}
