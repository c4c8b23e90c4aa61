import type { Command } from 'commander';
import { VARIABLES_FORMATS } from '../report/formats.js';
import { addExamples, addFlags, optionsOf, type Flags } from './common/flags.js';
import { report } from './common/output.js';
import { SOURCE_ARGUMENT, sourceOf } from './common/source-argument.js';

export function addVarsCommand(program: Command): void {
  const command = program
    .command('vars')
    .description('show where each variable is set and used')
    .addArgument(SOURCE_ARGUMENT);
  addExamples(command, 'vars project --name http_port -i inventories/production');
  addFlags(command, 'vars', VARIABLES_FORMATS).action(async (source: string, flags: Flags<'vars'>) => {
    const { variables } = await import('../api/variables.js');
    await report(VARIABLES_FORMATS, flags, async () =>
      variables(await sourceOf(source, flags), optionsOf('vars', flags)),
    );
  });
}
