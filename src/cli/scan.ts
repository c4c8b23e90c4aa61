import type { Command } from 'commander';
import { COVERAGE_FORMATS } from '../report/formats.js';
import { addOutputOptions, warn, writerFor, type OutputFlags } from './output.js';
import { addSourceOptions, sourceOf, sourceOptionsOf, type SourceFlags } from './source-options.js';

export function addScanCommand(program: Command): void {
  const command = program
    .command('scan')
    .description('say which tasks are covered, and which modules lack a query')
    .addHelpText('after', '\nExamples:\n  playgraph scan\n  playgraph scan project --from site.yml -o coverage.json');
  addSourceOptions(addOutputOptions(command, COVERAGE_FORMATS)).action(
    async (source: string, flags: SourceFlags & OutputFlags) => {
      const write = writerFor(COVERAGE_FORMATS, flags);
      const { scan } = await import('../coverage/scan.js');
      const { coverage } = await scan(await sourceOf(source, flags), sourceOptionsOf(flags));
      await write(coverage);
      warn(coverage.diagnostics, flags);
    },
  );
}
