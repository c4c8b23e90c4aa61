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
      const [{ scanProject }, { withProject }] = await Promise.all([
        import('../coverage/scan.js'),
        import('../graph/project.js'),
      ]);
      const options = sourceOptionsOf(flags);
      const { coverage } = await withProject(await sourceOf(source, flags), options, 'content', (project) =>
        scanProject(project, options),
      );
      await write(coverage);
      warn(coverage.diagnostics, flags);
    },
  );
}
