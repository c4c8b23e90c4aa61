import type { Command } from 'commander';
import { FINDINGS_FORMATS } from '../report/formats.js';
import { addOutputOptions, warn, writerFor, type OutputFlags } from './output.js';
import { addSourceOptions, sourceOf, sourceOptionsOf, type SourceFlags } from './source-options.js';

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('find what is wrong with the queries')
    .addHelpText(
      'after',
      '\nExamples:\n  playgraph check path/to/collection\n  playgraph check event_query.yml --samples tests/results',
    );
  addSourceOptions(addOutputOptions(command, FINDINGS_FORMATS)).action(
    async (source: string, flags: SourceFlags & OutputFlags) => {
      const write = writerFor(FINDINGS_FORMATS, flags);
      const { check } = await import('../rules/check.js');
      const report = await check(await sourceOf(source, flags), sourceOptionsOf(flags));
      await write(report);
      warn(report.diagnostics, flags);
      if (report.summary.error > 0) process.exitCode = 1;
    },
  );
}
