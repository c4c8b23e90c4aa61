import { relative } from 'node:path';
import { Option, type Command } from 'commander';
import { isWithin } from '../base/paths.js';
import { count, plain } from '../report/terminal.js';
import { hideFlags, OF_CALLS } from './common/help.js';
import { warnOnce } from './common/ignored-flags.js';
import { clearProgress } from './common/progress.js';
import { addReadingOptions, collect, pick, sourceOptionsOf, type SourceFlags } from './common/source-flags.js';
import { stderr, stdout } from './common/streams.js';

interface Flags extends SourceFlags {
  readonly missing?: boolean;
  readonly module?: string[];
  readonly events?: string[];
  readonly infraType?: string;
  readonly external?: boolean;
  readonly write?: boolean;
  readonly output?: string;
}

export function addGenerateCommand(program: Command): void {
  const command = program
    .command('generate')
    .description("draft a collection's query file from its modules' code, docs and real results")
    .argument('[source]', "a collection's folder, git URL or archive, or the name of an installed one", '.')
    .option('--missing', 'only the modules that have no query')
    .option('--module <name>', 'only this module (repeatable)', collect)
    .option(
      '--events <path>',
      'real results to draft from and to prove on: anything that replay reads (repeatable)',
      collect,
    )
    .option('--infra-type <type>', 'add this infra_type to the facts, such as public_cloud')
    .option('-o, --output <path>', 'write there, or add to what is there; with --external, the folder')
    .option('--external', 'write <namespace>.<name>.<version>.yml, or add to it')
    .addOption(
      new Option('--write', "add the missing queries to the collection's own file").conflicts(['output', 'external']),
    )
    .addHelpText(
      'after',
      '\nExamples:\n  playgraph generate path/to/collection --missing\n  playgraph generate acme-cloud-2.3.0.tar.gz --external -o queries',
    );
  hideFlags(command, (name) => [...OF_CALLS, 'rolesPath'].includes(name));
  addReadingOptions(command).action(async (source: string, flags: Flags) => {
    const { generate } = await import('../api/generate.js');
    const warnings: string[] = [];
    const { drafts, skipped, text, file } = await generate(source, {
      ...sourceOptionsOf(flags),
      ...pick(flags, 'missing', 'events', 'infraType', 'write', 'external'),
      output: flags.output === '-' ? undefined : flags.output,
      modules: flags.module,
      onWarning: (message) => warnings.push(message),
    });
    clearProgress();
    const isPrinted = !flags.write && !flags.external && (flags.output ?? '-') === '-';
    if (isPrinted) stdout.write(text);
    const where = file === null ? '' : ` into ${isWithin(process.cwd(), file) ? relative('.', file) : file}`;
    stderr.write(`Drafted ${drafts.length} of ${count(drafts.length + skipped.length, 'module')}${where}.\n`);
    // A file gives the reasons in comments. With no file written, they would be lost.
    if (!isPrinted && file === null)
      for (const { fqcn, reason } of skipped) stderr.write(`  ${plain(`${fqcn}: ${reason}`)}\n`);
    else if (!isPrinted && skipped.length > 0) stderr.write('Its comments say why each of the others has no draft.\n');
    warnings.forEach(warnOnce);
  });
}
