import type { Command } from 'commander';
import { REPLAY_FORMATS } from '../report/formats.js';
import { addJobOptions, runJob, type JobFlags } from './common/job-flags.js';

export function addReplayCommand(program: Command): void {
  const command = program
    .command('replay')
    .description('show the nodes that AWX would store for a job, and every loss')
    .argument(
      '<events...>',
      'artifact folders, ansible-runner -j output, saved job_events pages, or - for standard input',
    )
    .addHelpText('after', '\nExample:\n  playgraph replay artifacts/1234 --project path/to/project');
  addJobOptions(command, REPLAY_FORMATS).action((events: string[], flags: JobFlags) =>
    runJob(REPLAY_FORMATS, flags, async (options) => (await import('../api/replay.js')).replay(events, options)),
  );
}
