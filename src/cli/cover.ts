import type { Command } from 'commander';
import { COVER_FORMATS } from '../report/formats.js';
import { addExamples, addFlags, optionsOf, type Flags } from './common/flags.js';
import { warnOnce } from './common/ignored-flags.js';
import { warn, writerFor, writesFormat } from './common/output.js';

export function addCoverCommand(program: Command): void {
  const command = program
    .command('cover')
    .description('write the queries that a project lacks, as one small collection to commit')
    .argument('[source]', "a project's folder, or a playbook in it", '.');
  addExamples(command, 'cover --collections-path ee.tar', 'cover project --events artifacts/1234');
  addFlags(command, 'cover', COVER_FORMATS).action(async (source: string, flags: Flags<'cover'>) => {
    const write = writerFor(COVER_FORMATS, flags);
    const { coverWithChanges } = await import('../api/cover.js');
    const result = await coverWithChanges(source, optionsOf('cover', flags));
    await write(result);
    const { diagnostics, files, notes } = result.report;
    warn(diagnostics, flags);
    if (flags.output ?? !writesFormat(COVER_FORMATS, flags, 'text')) notes.forEach(warnOnce);
    if (flags.dryRun && files.length > 0) process.exitCode = 1;
  });
}
