import type { TaskPaths } from '../../coverage/task-paths.js';
import type { TaskRow } from '../../coverage/types.js';
import { pictureOf } from '../picture/content.js';
import { describe, draw } from '../picture/draw.js';
import { WIDTH } from '../picture/layout.js';
import { legendOf } from '../picture/legend.js';
import type { Colours } from '../picture/marks.js';
import { element, escaped } from '../picture/markup.js';
import type { Box, Picture } from '../picture/types.js';
import { addressOf } from './address.js';
import type { Query } from './data.js';

/** Gives some tasks a name, and returns the view that lists just them. */
export type NameSet = (key: string, label: string, tasks: readonly TaskRow[]) => Query;

/** The page's own, which follow the reader's light or dark setting. */
const COLOURS: Colours = {
  paper: 'var(--bg)',
  card: 'var(--card)',
  text: 'var(--text)',
  soft: 'var(--soft)',
  line: 'var(--line)',
  covered: 'var(--covered)',
  blocked: 'var(--blocked)',
  uncovered: 'var(--uncovered-fill)',
  unknown: 'var(--unknown)',
  exempt: 'var(--exempt)',
};

/** The picture as it stands in the page: without the headline, which the page has, and with each box a link. */
export function inlinePicture(paths: TaskPaths, nameSet: NameSet): string {
  const picture = pictureOf(paths);
  if (picture.columns.length === 0) return '';
  const linkOf = (box: Box): string => addressOf(viewOf(box, picture, nameSet));
  const { markup, height } = draw(picture, { colours: COLOURS, margin: 2, linkOf });
  const svg = element(
    'svg',
    { viewBox: `0 0 ${WIDTH} ${height + 2}`, role: 'group', 'aria-label': describe(picture) },
    markup,
  );
  // As HTML the legend wraps, and stays in view where the picture must be scrolled.
  const legend = legendOf(picture, COLOURS).map(
    ({ mark, words }) => `<li><svg width="16" height="16" aria-hidden="true">${mark}</svg>${escaped(words)}</li>`,
  );
  const notes = `<p class="soft">${escaped(picture.notes.join(' '))}<span class="narrow"> Scroll sideways for the whole picture.</span></p>`;
  return `<figure id="picture"><div class="scroll">${svg}</div><figcaption><ul>${legend.join('')}</ul>${notes}</figcaption></figure>`;
}

/** The list that has just the rows which a box counts. */
function viewOf(box: Box, { unit, columns }: Picture, nameSet: NameSet): Query {
  const { kind, key, name, status, tasks } = box;
  const rows = tasks.map(({ row }) => row);
  if (unit === 'module') return { view: 'modules', module: rows.map(({ module }) => module ?? '') };
  // In the second column a playbook stands only for the tasks that are written in it.
  if (kind === 'playbook' && columns[0]?.boxes.includes(box))
    return { view: 'tasks', playbook: name, status: 'needing' };
  switch (kind) {
    case 'module':
      return { view: 'tasks', module: key, status: status ?? '' };
    case 'playbook':
    case 'role':
    case 'taskfile':
    case 'own':
      return nameSet(key, `those in ${kind === 'role' ? 'the role ' : ''}${name} that may need a query`, rows);
    default:
      return nameSet([kind, status, key, name].filter(Boolean).join(':'), `the box “${name}”`, rows);
  }
}
