import type { Command } from 'commander';
import { plain } from '../report/terminal.js';
import { addExamples, addFlags, optionsOf, type Options } from './common/flags.js';
import { hideFlags } from './common/ignored-flags.js';
import { clearProgress } from './common/progress.js';
import { stderr, stdout } from './common/streams.js';

export function addBatchCommand(program: Command): void {
  const command = program
    .command('batch')
    .description('scan many repositories, and rank them and their missing queries')
    .argument('<list>', 'a file with one source on each line, as text, JSON or CSV')
    .argument('<output>', 'the folder for the reports; a later run reuses the results that are still current');
  addExamples(
    command,
    'batch repos.txt fleet --index index.json',
    'batch repos.txt part1 --shard 1/2',
    'batch repos.txt fleet --merge part1 part2',
  );
  hideFlags(command, (name) => command.opts().merge !== undefined && name !== 'merge');
  addFlags(command, 'batch').action(run);
}

async function run(list: string, output: string, flags: Options<'batch'>): Promise<void> {
  const [{ batch }, { fleetLines }] = await Promise.all([import('../api/batch.js'), import('../report/fleet.js')]);
  const fleet = await batch(list, output, {
    ...optionsOf('batch', flags),
    dataset: flags.dataset ?? flags.context ?? flags.multiTask,
  });
  clearProgress();
  for (const { name, cause } of fleet.sources)
    if (cause !== null) stderr.write(`failed: ${plain(`${name}: ${cause}`)}\n`);
  stdout.write(`${fleetLines(fleet).join('\n')} See ${plain(output.replace(/\/$/, ''))}/report.html.\n`);
  if (fleet.totals.failed > 0) process.exitCode = 1;
}
