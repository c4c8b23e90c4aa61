import { Command, CommanderError } from 'commander';
import { causeOf, PlaygraphError } from '../../base/errors.js';
import { packageText } from '../../base/package.js';
import { redact } from '../../base/redact.js';
import { plain } from '../../report/terminal.js';
import { warnOfRepeats } from './ignored-flags.js';
import { clearProgress } from './progress.js';
import { stderr, stdout } from './streams.js';

export async function runProgram(
  commands: readonly ((program: Command) => void)[],
  argv: readonly string[],
): Promise<void> {
  const { version } = JSON.parse(packageText('package.json')) as { version: string };
  const program = new Command('playgraph')
    .description(
      "Reads Ansible content without running it, says which tasks AWX's resource reporting will see, and writes the missing queries.",
    )
    .version(version)
    .addHelpText(
      'after',
      '\nExamples:\n  playgraph scan path/to/project\n  playgraph cover path/to/project\n  playgraph replay artifacts/1234 --project path/to/project',
    )
    .configureOutput({
      writeOut: stdout.write,
      writeErr: stderr.write,
      outputError: (text, write) => write(redact(text)),
    })
    .exitOverride();
  for (const add of commands) add(program);
  program.commands.forEach(warnOfRepeats);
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
  stderr.write(`error: ${plain(causeOf(error))}${advice}\n`);
  if (isOurs && process.env.PLAYGRAPH_DEBUG) console.error(error);
  process.exitCode = 2;
}
