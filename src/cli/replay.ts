import type { Command } from 'commander';
import type { ControllerJobOptions } from '../api/options.js';
import { PlaygraphError } from '../base/errors.js';
import { REPLAY_FORMATS } from '../report/formats.js';
import { addControllerJobOptions } from './common/controller-flags.js';
import { addJobOptions, runJob, type JobFlags } from './common/job-flags.js';
import { pick } from './common/source-flags.js';

export function addReplayCommand(program: Command): void {
  const command = program
    .command('replay')
    .description('show the nodes that AWX would store for a job, and every loss')
    .argument(
      '[events...]',
      'artifact folders, ansible-runner -j output, saved job_events pages, or - for standard input',
    )
    .addHelpText(
      'after',
      '\nExamples:\n  playgraph replay artifacts/1234 --project path/to/project\n  playgraph replay --job 1234 --host aap.example.org',
    );
  addJobOptions(addControllerJobOptions(command), REPLAY_FORMATS).action(
    (events: string[], flags: JobFlags & ControllerJobOptions) => {
      if (events.length === 0 && !flags.job)
        throw new PlaygraphError("There is nothing to replay. Give a job's events, or --job.");
      return runJob(REPLAY_FORMATS, flags, async (options) =>
        (await import('../api/replay.js')).replay(events, { ...options, ...pick(flags, 'job', 'host') }),
      );
    },
  );
}
