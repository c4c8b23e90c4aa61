import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { writeWhole } from '../../base/atomic-write.js';
import type { Diagnostic } from '../../base/diagnostics.js';
import { PlaygraphError } from '../../base/errors.js';
import { renderDiagnostics } from '../../report/diagnostics-text.js';
import type { Format, Formats } from '../../report/formats.js';
import { clearProgress } from './progress.js';
import { collect } from './source-flags.js';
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
      'write there; the extension picks the format unless --format does (repeatable)',
      collect,
    )
    .option('-v, --verbose', 'leave nothing out');
}

/** Settles the format before the work starts, and gives the function that writes the result. */
export function writerFor<T>(formats: Formats<T>, flags: OutputFlags): (result: T, skipped?: string) => Promise<void> {
  const { output: paths = ['-'], verbose = false } = flags;
  const targets = paths.map((path) => ({ path, format: formatOf(formats, flags.format, path) }));
  return async (result, skipped) => {
    for (const { path, format } of targets.filter((target) => target.path !== skipped)) {
      const text = await format.render(result, { verbose, color: path === '-' && stdout.hasColor });
      clearProgress();
      if (path !== '-') await writeWhole(path, text);
      else for (const piece of typeof text === 'string' ? [text] : text) stdout.write(piece);
    }
  };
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
  throw new PlaygraphError(`${extension} is the extension of no format. Use one of ${known}, or give --format.`);
}
