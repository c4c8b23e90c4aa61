import type { NodesReport } from '../../coverage/replay/nodes-report.js';
import type { Formats } from '../../report/formats.js';
import { warn, writerFor, type OutputFlags } from './output.js';

/** Writes the report of `apply` or `replay`, and sets the exit code. */
export async function reportNodes(
  formats: Formats<NodesReport>,
  flags: OutputFlags,
  work: () => Promise<NodesReport>,
): Promise<void> {
  const write = writerFor(formats, flags);
  const report = await work();
  await write(report);
  warn(report.diagnostics, flags);
  if ([...report.losses, ...report.diagnostics].some(({ severity }) => severity === 'error')) process.exitCode = 1;
}
