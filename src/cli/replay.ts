import type { Command } from 'commander';
import { PlaygraphError } from '../base/errors.js';
import { REPLAY_FORMATS } from '../report/formats.js';
import { addExamples, addFlags, optionsOf, type Flags } from './common/flags.js';
import { reportNodes } from './common/nodes-baseline.js';
import { failOnErrors } from './common/output.js';

export function addReplayCommand(program: Command): void {
  const command = program
    .command('replay')
    .description('show the nodes that AWX would store for a job, and every loss')
    .argument(
      '[events...]',
      "runner or navigator artifacts, ansible-runner -j output, AWX's events from its API, log or database, or - for standard input",
    );
  addExamples(command, 'replay artifacts/1234 --project path/to/project', 'replay --job 1234 --host aap.example.org');
  addFlags(command, 'replay', REPLAY_FORMATS).action((events: string[], flags: Flags<'replay'>) => {
    if (events.length === 0 && !flags.job)
      throw new PlaygraphError("There is nothing to replay. Give a job's events, or --job.");
    return reportNodes(REPLAY_FORMATS, flags, async () =>
      (await import('../api/replay.js')).replay(events, optionsOf('replay', flags)),
    ).then(failOnErrors);
  });
}
