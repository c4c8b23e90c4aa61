import type { Command } from 'commander';
import { INDEX_FORMATS } from '../report/formats.js';
import { addExamples, addFlags, optionsOf, type Flags } from './common/flags.js';
import { hideFlags, warnOfFlags } from './common/ignored-flags.js';
import { report } from './common/output.js';

const OF_LISTING = ['list', 'index', 'format', 'output', 'verbose'];

export function addIndexCommand(program: Command): void {
  const command = program
    .command('index')
    .description('record the collections that a scan would see, so that --index can stand in for them')
    .argument('[source]', "a project's folder, git URL or archive", '.')
    .option('--list', 'show the collections as a table; with --index, show the collections in that file');
  addExamples(command, 'index --collections-path ee.tar -o index.json', 'index --list --index index.json');
  hideFlags(command, (name) => Boolean(command.opts().list && command.opts().index) && !OF_LISTING.includes(name));
  addFlags(command, 'index', INDEX_FORMATS).action(
    async (source: string, flags: Flags<'index'> & { list?: boolean }) => {
      const stored = flags.list ? (flags.index ?? (source.endsWith('.json') ? source : undefined)) : undefined;
      if (stored !== undefined)
        warnOfFlags(command, (name) => !OF_LISTING.includes(name), 'when an index file is listed');
      const { buildIndex } = await import('../api/build-index.js');
      // A stored index is listed alone, without the collections of the working directory.
      await report(INDEX_FORMATS, flags.list ? { format: 'text', ...flags } : flags, () =>
        stored === undefined
          ? buildIndex(source, optionsOf('index', flags))
          : buildIndex({ text: '' }, { index: stored }),
      );
    },
  );
}
