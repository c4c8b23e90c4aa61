import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { writeWhole } from '../../base/atomic-write.js';
import type { Diagnostic } from '../../base/diagnostics.js';
import { PlaygraphError } from '../../base/errors.js';
import { guardOutputs, isSameFile } from '../../base/output-guard.js';
import type { NodesReport } from '../../coverage/replay/nodes-report.js';
import { renderDiagnostics } from '../../report/diagnostics-text.js';
import type { Format, Formats } from '../../report/formats.js';
import { renderJson } from '../../report/json.js';
import { collect } from './flag-values.js';
import { clearProgress } from './progress.js';
import { stderr, stdout } from './streams.js';

export interface OutputFlags {
  readonly format?: string;
  readonly output?: readonly string[];
  readonly verbose?: boolean;
}

export function addOutputOptions<T>(command: Command, formats: Formats<T>): Command {
  const names = Object.keys(formats);
  return command
    .optionsGroup('Output:')
    .addOption(new Option('-f, --format <format>', `the output format; by default ${names[0]}`).choices(names))
    .option(
      '-o, --output <file>',
      'write to this file, in the format of its extension unless --format is given (repeatable)',
      collect,
    )
    .option('-v, --verbose', 'show every row and every note')
    .optionsGroup('');
}

/**
 * Settles the format before the work starts, and gives the function that writes the result. From here on, no output
 * can replace a file that the command reads.
 */
export function writerFor<T>(formats: Formats<T>, flags: OutputFlags): (result: T) => Promise<void> {
  const { output: paths = ['-'], verbose = false } = flags;
  const targets = paths.map((path) => ({ path, format: formatOf(formats, flags.format, path) }));
  guardOutputs(targets.filter(({ path }) => path !== '-').map(({ path, format }) => ({ path, kind: format.kind })));
  return async (result) => {
    for (const { path, format } of targets) {
      const text = await format.render(result, { verbose, color: path === '-' && stdout.hasColor });
      clearProgress();
      if (path !== '-') await writeWhole(path, text);
      else for (const piece of typeof text === 'string' ? [text] : text) stdout.write(piece);
    }
  };
}

/** Runs a command's work, and writes its result and its diagnostics. */
export async function report<T extends { readonly diagnostics: readonly Diagnostic[] }>(
  formats: Formats<NoInfer<T>>,
  flags: OutputFlags,
  work: () => Promise<T>,
): Promise<T> {
  const write = writerFor(formats, flags);
  const result = await work();
  await write(result);
  warn(result.diagnostics, flags);
  return result;
}

/** Sets the exit code of `apply` and `replay`. */
export function failOnErrors({ losses, diagnostics, jobs }: NodesReport): void {
  if (jobs.some(({ check }) => check === 'differs')) process.exitCode = 1;
  if ([...losses, ...diagnostics].some(({ severity }) => severity === 'error')) process.exitCode = 1;
}

/** A baseline is JSON whatever its name, and whatever the format of the other outputs. */
export async function writeBaseline(paths: readonly string[], baseline: object): Promise<void> {
  for (const path of paths) await writeWhole(path, renderJson(baseline));
}

/** The outputs that name the baseline, which renew it, and the flags for the others. */
export function splitOutputs(
  flags: OutputFlags & { readonly baseline?: string },
): [renewed: string[], others: OutputFlags] {
  const { baseline, output } = flags;
  const renewed = output?.filter((path) => path !== '-' && baseline !== undefined && isSameFile(path, baseline)) ?? [];
  return [renewed, { ...flags, output: output?.filter((path) => !renewed.includes(path)) }];
}

/** Whether one of the outputs is in this format. */
export function writesFormat<T>(formats: Formats<T>, { format, output = ['-'] }: OutputFlags, name: string): boolean {
  return output.some((path) => formatOf(formats, format, path) === formats[name]);
}

export function warn(diagnostics: readonly Diagnostic[], { verbose = false }: OutputFlags): void {
  if (diagnostics.length > 0) stderr.write(renderDiagnostics(diagnostics, { verbose, color: stderr.hasColor }));
}

function formatOf<T>(formats: Formats<T>, format: string | undefined, output: string): Format<T> {
  const extension = extname(output).toLowerCase();
  const all = Object.values(formats);
  const chosen = format
    ? formats[format]
    : all.find(({ extensions }) => extension === '' || extensions.includes(extension));
  if (chosen) return chosen;
  const known = all.flatMap(({ extensions }) => extensions).join(', ');
  throw new PlaygraphError(
    `${extension} is not the extension of a known format. Use one of ${known}, or give --format.`,
  );
}
