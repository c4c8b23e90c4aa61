import type { Command } from 'commander';
import { VARIABLES_FORMATS } from '../report/formats.js';
import { hideFlags, OF_QUERIES } from './common/help.js';
import { addOutputOptions, warn, writerFor, type OutputFlags } from './common/output.js';
import { addSourceOptions, sourceOf, sourceOptionsOf, type SourceFlags } from './common/source-flags.js';

export function addVarsCommand(program: Command): void {
  const command = program
    .command('vars')
    .description('show where each variable is set and used')
    .option('--name <variable>', 'explain one variable, and which definition wins where')
    .addHelpText('after', '\nExample:\n  playgraph vars project --name http_port -i inventories/production');
  hideFlags(command, (name) => OF_QUERIES.includes(name));
  addSourceOptions(addOutputOptions(command, VARIABLES_FORMATS)).action(
    async (source: string, flags: SourceFlags & OutputFlags & { name?: string }) => {
      const write = writerFor(VARIABLES_FORMATS, flags);
      const { variables } = await import('../api/variables.js');
      const report = await variables(await sourceOf(source, flags), { ...sourceOptionsOf(flags), name: flags.name });
      await write(report);
      warn(report.diagnostics, flags);
    },
  );
}
