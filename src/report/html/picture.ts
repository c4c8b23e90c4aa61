import type { TaskPaths } from '../../coverage/task-paths.js';
import { pictureOf } from '../picture/content.js';
import { describe, draw } from '../picture/draw.js';
import { WIDTH } from '../picture/layout.js';
import { legendOf } from '../picture/legend.js';
import type { Colours } from '../picture/marks.js';
import { element, escaped } from '../picture/markup.js';
import type { Box, Picture } from '../picture/types.js';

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
export function inlinePicture(paths: TaskPaths): string {
  const picture = pictureOf(paths);
  if (picture.columns.length === 0) return '';
  const linkOf = (box: Box): string => `#${new URLSearchParams(viewOf(box, picture.unit)).toString()}`;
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

function viewOf({ kind, key, name, status }: Box, unit: Picture['unit']): Record<string, string> {
  switch (kind) {
    case 'playbook':
      return { view: 'tasks', playbook: name };
    case 'role':
    case 'taskfile':
    case 'own':
      return { view: 'graph', from: key, open: key };
    case 'module':
      return unit === 'task' ? { view: 'tasks', module: key, status: status ?? '' } : { view: 'modules', q: key };
    case 'unresolved':
      return { view: 'tasks', status: status ?? '', q: key };
    case 'more-playbooks':
      return { view: 'playbooks' };
    case 'more-modules':
      // A task's keywords can give it another status than its module has.
      return { view: unit === 'task' ? 'tasks' : 'modules', status: status ?? '' };
    case 'folder':
      return { view: 'graph', q: `${key}/` };
    case 'collection':
      return { view: 'modules' };
    case 'more-holders':
    case 'unreached':
      return { view: 'graph', explore: 'all' };
  }
}
