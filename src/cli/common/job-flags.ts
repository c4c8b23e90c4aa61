import type { Command } from 'commander';
import type { JobOptions } from '../../api/options.js';
import type { NodesReport } from '../../coverage/replay/nodes-report.js';
import type { Formats } from '../../report/formats.js';
import { hideFlags, OF_CALLS } from './help.js';
import { addOutputOptions, warn, writerFor, type OutputFlags } from './output.js';
import { addReadingOptions, sourceOptionsOf, type SourceFlags } from './source-flags.js';

export type JobFlags = SourceFlags & OutputFlags & Pick<JobOptions, 'project'>;

export function addJobOptions(command: Command, formats: Formats<NodesReport>): Command {
  command.option('--project <source>', 'the project or collection whose collections to use (default: .)');
  hideFlags(command, (name) => [...OF_CALLS, 'rolesPath', 'samples'].includes(name));
  return addReadingOptions(addOutputOptions(command, formats));
}

export async function runJob(
  formats: Formats<NodesReport>,
  flags: JobFlags,
  work: (options: JobOptions) => Promise<NodesReport>,
): Promise<void> {
  const write = writerFor(formats, flags);
  const report = await work({ ...sourceOptionsOf(flags), project: flags.project });
  await write(report);
  warn(report.diagnostics, flags);
  if ([...report.losses, ...report.diagnostics].some(({ severity }) => severity === 'error')) process.exitCode = 1;
}
