import type { Command } from 'commander';
import { INDEX_FORMATS } from '../report/formats.js';
import { hideFlags, OF_CALLS } from './common/help.js';
import { warnOfFlags } from './common/ignored-flags.js';
import { addOutputOptions, warn, writerFor, type OutputFlags } from './common/output.js';
import { addSourceOptions, sourceOptionsOf, type SourceFlags } from './common/source-flags.js';

const OF_LISTING = ['list', 'index', 'format', 'output', 'verbose'];

export function addIndexCommand(program: Command): void {
  const command = program
    .command('index')
    .description('record the collections that a scan would see, so that --index can stand in for them')
    .option('--list', 'show the collections as a table; with --index, those in that file')
    .addHelpText(
      'after',
      '\nExamples:\n  playgraph index --collections-path ee.tar -o index.json\n  playgraph index --list --index index.json',
    );
  hideFlags(command, (name) => {
    const { list, index } = command.opts();
    return list && index ? !OF_LISTING.includes(name) : [...OF_CALLS, 'samples'].includes(name);
  });
  addSourceOptions(addOutputOptions(command, INDEX_FORMATS)).action(
    async (source: string, flags: SourceFlags & OutputFlags & { list?: boolean }) => {
      const write = writerFor(INDEX_FORMATS, flags.list ? { ...flags, format: flags.format ?? 'text' } : flags);
      const stored = flags.list ? (flags.index ?? (source.endsWith('.json') ? source : undefined)) : undefined;
      if (stored !== undefined)
        warnOfFlags(command, (name) => !OF_LISTING.includes(name), 'when an index file is listed');
      const { buildIndex } = await import('../api/build-index.js');
      // A stored index is listed alone, without the collections of the working directory.
      const index =
        stored === undefined
          ? await buildIndex(source, sourceOptionsOf(flags))
          : await buildIndex({ text: '' }, { index: stored });
      await write(index);
      warn(index.diagnostics, flags);
    },
  );
}
