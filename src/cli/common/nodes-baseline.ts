import type { NodesReport } from '../../coverage/replay/nodes-report.js';
import type { Formats } from '../../report/formats.js';
import { plain } from '../../report/terminal.js';
import { report, splitOutputs, writeBaseline, writesFormat, type OutputFlags } from './output.js';
import { stderr } from './streams.js';

/** Runs a replay and writes it. With a baseline, it also fails on a difference, and else renews it if `-o` names it. */
export async function reportNodes(
  formats: Formats<NodesReport>,
  flags: OutputFlags & { readonly baseline?: string },
  work: () => Promise<NodesReport>,
): Promise<NodesReport> {
  const [renewed, others] = splitOutputs(flags);
  const result = await report(formats, others, work);
  const { changes, ...baseline } = result;
  if (!changes) return result;

  const onScreen = { ...others, output: (others.output ?? ['-']).filter((path) => path === '-') };
  if (!writesFormat(formats, onScreen, 'text')) {
    const { nodeChangeLines } = await import('../../report/node-changes-text.js');
    const lines = nodeChangeLines(changes, { verbose: flags.verbose === true, color: stderr.hasColor });
    stderr.write(`${lines.join('\n')}\n`);
  }
  const { hasMoved } = await import('../../coverage/replay/node-changes.js');
  // Renewing the baseline with a replay that failed would let the next run pass.
  if (hasMoved(changes) || [...result.losses, ...result.diagnostics].some(({ severity }) => severity === 'error')) {
    process.exitCode = 1;
    for (const path of renewed.slice(0, 1))
      stderr.write(
        `${plain(path)} was left as it is. To accept this replay, run the command again without --baseline.\n`,
      );
  } else await writeBaseline(renewed, baseline);
  return result;
}
