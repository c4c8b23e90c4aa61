import { Option, type Command } from 'commander';
import type { DatasetOptions } from '../api/dataset.js';
import { count, plain } from '../report/terminal.js';
import { hideFlags, OF_QUERIES } from './common/help.js';
import { warn } from './common/output.js';
import { clearProgress } from './common/progress.js';
import { addReadingOptions, pick, sourceOf, sourceOptionsOf, type SourceFlags } from './common/source-flags.js';
import { stderr, stdout } from './common/streams.js';

type Flags = SourceFlags & DatasetOptions & { readonly verbose?: boolean };

const PROFILES = ['min', 'basic', 'moderate', 'safety', 'shared', 'production'];
const OF_LINT = ['--config-file', '--profile', '--fix', '--trust', '--no-exclude'];

export function addSampleOptions(command: Command): Command {
  return command
    .option('--context', "add each sample's callers, role, FQCN and variables in scope")
    .option('--multi-task', 'add samples of consecutive tasks');
}

export function addDatasetCommand(program: Command): void {
  const command = program
    .command('dataset')
    .description("write task samples for model training, in ansible-content-parser's layout")
    .argument('<source>', 'a folder, a file, a git URL or an archive')
    .argument('<output>', 'a new or empty folder')
    .option('--source-license <text>', "the samples' license")
    .option('--source-description <text>', "the samples' data_source_description")
    .option('--repo-name <name>', "the samples' repo_name (default: from the source)")
    .option('--repo-url <url>', "the samples' repo_url (default: from the source)")
    .option('-v, --verbose', 'say what is being done, and leave no warning out')
    .addHelpText('after', '\nExample:\n  playgraph dataset project out --profile basic --source-license Apache-2.0');
  addSampleOptions(command)
    .optionsGroup('ansible-lint:')
    .option('--config-file <file>', "its config (default: the source's)")
    .addOption(new Option('--profile <name>', 'its profile').choices(PROFILES))
    .option('--fix <rules>', 'the fixes to apply: all, none, or rule ids and tags (default: all)')
    .option('-S, --skip-ansible-lint', 'do not run it')
    .option('--trust', "run it even where it can run the source's code");
  // Defined after --exclude, so that commander gives that no default.
  addReadingOptions(command)
    .optionsGroup('ansible-lint:')
    .option('--no-exclude', 'if a file still fails, exit 1 and write no samples');
  hideFlags(
    command,
    (name, { long = '' }) =>
      OF_QUERIES.includes(name) || (command.opts<Flags>().skipAnsibleLint === true && OF_LINT.includes(long)),
  );
  // The two flags share a name, and each would undo the other.
  const exclusion = { exclude: [] as string[], excludeFailing: true };
  command
    .on('option:exclude', (glob: string) => exclusion.exclude.push(glob))
    .on('option:no-exclude', () => {
      exclusion.excludeFailing = false;
      command.setOptionValue('exclude', undefined);
    })
    .action((source: string, output: string, flags: Flags) => run(source, output, { ...flags, ...exclusion }));
}

async function run(source: string, output: string, flags: Flags): Promise<void> {
  const { dataset } = await import('../api/dataset.js');
  const { samples, excluded, diagnostics } = await dataset(await sourceOf(source, flags), output, {
    ...sourceOptionsOf(flags),
    ...(flags.verbose && { onProgress: (message) => stderr.write(`${plain(message)}\n`) }),
    ...pick(flags, 'context', 'multiTask', 'sourceLicense', 'sourceDescription', 'repoName', 'repoUrl'),
    ...pick(flags, 'configFile', 'profile', 'fix', 'skipAnsibleLint', 'excludeFailing', 'trust'),
  });
  clearProgress();
  warn(diagnostics, flags);
  const report = plain(`${output.replace(/\/$/, '')}/report.txt`);
  if (samples === null) {
    stderr.write(`No samples were written: ansible-lint still finds errors. See ${report}.\n`);
    process.exitCode = 1;
  } else {
    const left = excluded.length > 0 ? `, and left out ${count(excluded.length, 'file')} that ansible-lint fails` : '';
    stdout.write(`Wrote ${count(samples, 'sample')}${left}. See ${report}.\n`);
  }
}
