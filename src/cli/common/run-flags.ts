import { InvalidArgumentError, Option, type Command } from 'commander';
import type { RunOptions } from '../../api/batch/run.js';
import { pick, wholeNumber } from './source-flags.js';

export type RunFlags = Omit<RunOptions, 'merge'> & { readonly merge?: string[] | true };

/** The options of a command that scans many of something. */
export function addRunOptions(command: Command, noun: string): Command {
  return command
    .option('-j, --jobs <n>', `${noun}s to scan at once (default: one for each core)`, wholeNumber)
    .option('--timeout <seconds>', `the time limit for each ${noun} (default: 600)`, seconds)
    .option('--shard <I/N>', 'scan only part I of N, counted from 1')
    .addOption(
      new Option(
        '--merge [outputs...]',
        "scan nothing: join the shards' outputs, or those already in the output",
      ).conflicts('shard'),
    );
}

export function runOptionsOf(flags: RunFlags): RunOptions {
  return { ...pick(flags, 'jobs', 'timeout', 'shard'), merge: flags.merge === true ? [] : flags.merge };
}

function seconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Give a number of seconds above 0.');
  return Number(text);
}
