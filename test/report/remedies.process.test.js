import { join } from 'node:path';
import { expect, test } from 'vitest';
import { playgraph, ROOT } from '../support/index.js';

const REMEDY =
  'Install the collection, or say where it is with --collections-path. If requirements.yml lists it, use --install.';
const project = join(ROOT, 'examples/platform');

test.each([
  [['scan', '--format', 'text']],
  [['scan', '--format', 'markdown']],
  [['scan', '--format', 'html']],
  [['cover', '--dry-run']],
])('%j gives the one remedy for a missing collection', ([command, ...flags]) => {
  const { stdout } = playgraph([command, project, '--isolated', ...flags]);
  const remedies = stdout.replaceAll('\\', '').match(/Install the collection.{0,200}?--install\./g);
  expect(new Set(remedies)).toEqual(new Set([REMEDY]));
});
