import type { Command } from 'commander';
import type { ControllerJobOptions } from '../api/options.js';
import { COVER_FORMATS } from '../report/formats.js';
import { addControllerJobOptions } from './common/controller-flags.js';
import { warnOnce } from './common/ignored-flags.js';
import { addOutputOptions, warn, writerFor, writesFormat, type OutputFlags } from './common/output.js';
import { addReadingOptions, collect, pick, sourceOptionsOf, type SourceFlags } from './common/source-flags.js';

interface Flags extends SourceFlags, OutputFlags, ControllerJobOptions {
  readonly events?: string[];
  readonly into?: string;
  readonly dryRun?: boolean;
  readonly prune?: boolean;
  readonly rename?: boolean;
}

export function addCoverCommand(program: Command): void {
  const command = program
    .command('cover')
    .description('write the queries that a project lacks, as one small collection to commit')
    .argument('[source]', "a project's folder, or a playbook in it", '.')
    .option(
      '--events <path>',
      'real results to draft from and to prove on: anything that replay reads (repeatable)',
      collect,
    )
    .option('--into <dir>', 'write to this collections folder instead, and touch no other file')
    .option('--dry-run', 'print the change and write nothing; exit 1 if there is one')
    .option('--prune', 'take out the queries that no task uses; refused if a task may have gone unseen')
    .option('--rename', 'take the node names of newer queries in place of the committed ones')
    .addHelpText(
      'after',
      '\nExamples:\n  playgraph cover --collections-path ee.tar\n  playgraph cover project --events artifacts/1234',
    );
  addReadingOptions(addOutputOptions(addControllerJobOptions(command), COVER_FORMATS)).action(
    async (source: string, flags: Flags) => {
      const write = writerFor(COVER_FORMATS, flags);
      const { coverWithChanges } = await import('../api/cover.js');
      const result = await coverWithChanges(source, {
        ...sourceOptionsOf(flags),
        ...pick(flags, 'events', 'job', 'host', 'into', 'dryRun', 'prune', 'rename'),
      });
      await write(result);
      const { diagnostics, files, notes } = result.report;
      warn(diagnostics, flags);
      if (flags.output ?? !writesFormat(COVER_FORMATS, flags, 'text')) notes.forEach(warnOnce);
      if (flags.dryRun && files.length > 0) process.exitCode = 1;
    },
  );
}
