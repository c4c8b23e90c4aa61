import { relative } from 'node:path';
import type { Command } from 'commander';
import { isWithin } from '../base/paths.js';
import { count, plain } from '../report/terminal.js';
import { addExamples, addFlags, optionsOf, type Options } from './common/flags.js';
import { warnOnce } from './common/ignored-flags.js';
import { clearProgress } from './common/progress.js';
import { stderr, stdout } from './common/streams.js';

export function addGenerateCommand(program: Command): void {
  const command = program
    .command('generate')
    .description("draft a collection's query file from its modules' code, docs and real results")
    .argument('[source]', "a collection's folder, git URL or archive, or the name of an installed one", '.');
  addExamples(
    command,
    'generate path/to/collection --missing',
    'generate acme-cloud-2.3.0.tar.gz --external -o queries',
  );
  addFlags(command, 'generate').action(async (source: string, flags: Options<'generate'>) => {
    const { generate } = await import('../api/generate.js');
    const warnings: string[] = [];
    const { drafts, skipped, text, file } = await generate(source, {
      ...optionsOf('generate', flags),
      output: flags.output === '-' ? undefined : flags.output,
      onWarning: (message) => warnings.push(message),
    });
    clearProgress();
    const isPrinted = !flags.write && !flags.external && (flags.output ?? '-') === '-';
    if (isPrinted) stdout.write(text);
    const where = file === null ? '' : ` into ${isWithin(process.cwd(), file) ? relative('.', file) : file}`;
    const rest = skipped.length > 0 ? ` ${count(skipped.length, 'module')} got no draft.` : '';
    stderr.write(`Drafted ${count(drafts.length, 'query', 'queries')}${where}.${rest}\n`);
    // A file gives the reasons in comments. With no file written, they would be lost.
    if (!isPrinted && file === null)
      for (const { fqcn, reason } of skipped) stderr.write(`  ${plain(`${fqcn}: ${reason}`)}\n`);
    else if (!isPrinted && skipped.length > 0) stderr.write('Comments in that file give the reason for each.\n');
    warnings.forEach(warnOnce);
  });
}
