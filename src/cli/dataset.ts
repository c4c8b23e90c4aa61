import type { Command } from 'commander';
import { OF_LINT_RUN } from '../project/options/table.js';
import { count, plain } from '../report/terminal.js';
import { addExamples, addFlags, optionsOf, type Options } from './common/flags.js';
import { hideFlags } from './common/ignored-flags.js';
import { warn } from './common/output.js';
import { clearProgress } from './common/progress.js';
import { sourceOf } from './common/source-argument.js';
import { stderr, stdout } from './common/streams.js';

export function addDatasetCommand(program: Command): void {
  const command = program
    .command('dataset')
    .description("write task samples for model training, in ansible-content-parser's layout")
    .argument('<source>', 'a folder, a file, a git URL or an archive')
    .argument('<output>', 'a new or empty folder')
    .option('-v, --verbose', 'show the progress and every warning');
  addExamples(command, 'dataset project out --profile basic --source-license Apache-2.0');
  hideFlags(command, (name) => command.opts().skipAnsibleLint === true && OF_LINT_RUN.includes(name));
  addFlags(command, 'dataset').action(run);
}

async function run(source: string, output: string, flags: Options<'dataset'> & { verbose?: boolean }): Promise<void> {
  const { dataset } = await import('../api/dataset.js');
  const { samples, excluded, diagnostics } = await dataset(await sourceOf(source, flags), output, {
    ...optionsOf('dataset', flags),
    ...(flags.verbose && { onProgress: (message) => stderr.write(`${plain(message)}\n`) }),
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
