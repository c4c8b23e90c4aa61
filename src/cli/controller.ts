import type { Command } from 'commander';
import { plain } from '../report/terminal.js';
import { addExamples, addFlags, optionsOf, type Options } from './common/flags.js';
import { hideFlags, warnOnce } from './common/ignored-flags.js';
import { clearProgress } from './common/progress.js';
import { collectGarbageEarly } from './common/tune-v8.js';
import { stderr, stdout } from './common/streams.js';

/** A merge scans nothing, but reads the controller again. */
const OF_MERGE = ['merge', 'host', 'export', 'extraVars', 'projects'];

export function addControllerCommand(program: Command): void {
  const command = program
    .command('controller')
    .description("scan each of a controller's job templates as it would run, and count the nodes of its jobs")
    .argument('<output>', 'the folder for the reports; a later run reuses the results that are still current');
  addExamples(
    command,
    'controller out --host aap.example.org --pull',
    'controller out --host aap.example.org --pull --count --since 2026-11-01 --until 2026-11-30',
    'controller out --host aap.example.org --image registry.example.org/ee:2=ee.tar',
    'controller out --export config/ --index index.json',
  );
  hideFlags(command, (name) => command.opts().merge !== undefined && !OF_MERGE.includes(name));
  addFlags(command, 'controller').action(run);
}

async function run(output: string, flags: Options<'controller'>): Promise<void> {
  const { controller } = await import('../api/controller.js');
  const { failureLinesOf, renderControllerText } = await import('../report/controller.js');
  if (flags.count) collectGarbageEarly();
  const summary = await controller(output, optionsOf('controller', flags));
  clearProgress();
  summary.controller.notes.forEach(warnOnce);
  for (const line of failureLinesOf(summary)) stderr.write(`failed: ${plain(line)}\n`);
  stdout.write(renderControllerText(summary, `${output.replace(/\/$/, '')}/report.html`));
  if (summary.totals.failed > 0 || summary.nodes?.jobs.some(({ check }) => check === 'differs')) process.exitCode = 1;
}
