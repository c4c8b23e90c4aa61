import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { plain } from '../report/terminal.js';
import { causeOf, PlaygraphError } from '../source/errors.js';
import { redact } from '../source/redact.js';
import { addApplyCommand } from './apply.js';
import { addBatchCommand } from './batch.js';
import { addCheckCommand } from './check.js';
import { addDatasetCommand } from './dataset.js';
import { addGenerateCommand } from './generate.js';
import { addGraphCommand } from './graph.js';
import { addIndexCommand } from './index.js';
import { clearProgress } from './progress.js';
import { addReplayCommand } from './replay.js';
import { addScanCommand } from './scan.js';
import { addVarsCommand } from './vars.js';

export async function main(argv: readonly string[]): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', onStreamError);
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
    version: string;
  };
  const program = new Command('playgraph')
    .description("Reads Ansible content without running it, and says which tasks AWX's resource reporting will see.")
    .version(version)
    .addHelpText('after', '\nExample:\n  playgraph scan path/to/project')
    .configureOutput({ outputError: (text, write) => write(redact(text)) })
    .exitOverride();
  addScanCommand(program);
  addGraphCommand(program);
  addCheckCommand(program);
  addVarsCommand(program);
  addApplyCommand(program);
  addReplayCommand(program);
  addGenerateCommand(program);
  addIndexCommand(program);
  addDatasetCommand(program);
  addBatchCommand(program);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) fail(error);
    else if (error.exitCode !== 0) process.exitCode = 2;
  }
}

function fail(error: unknown): void {
  clearProgress();
  const isOurs = !(error instanceof PlaygraphError);
  const advice = isOurs
    ? ' This is a fault in playgraph; set PLAYGRAPH_DEBUG=1 for the trace, and please report it.'
    : '';
  process.stderr.write(`error: ${plain(causeOf(error))}${advice}\n`);
  if (isOurs && process.env.PLAYGRAPH_DEBUG) console.error(error);
  process.exitCode = 2;
}

/** A reader such as `head` closes the pipe when it has seen enough. */
function onStreamError(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') fail(new PlaygraphError(`Can't write the output: ${causeOf(error)}.`));
  process.exit();
}
