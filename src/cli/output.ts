import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { renderDiagnostics } from '../report/diagnostics-text.js';
import type { Format, Formats } from '../report/formats.js';
import type { Diagnostic } from '../source/diagnostics.js';
import { PlaygraphError } from '../source/errors.js';
import { writeWhole } from '../source/write.js';
import { clearProgress } from './progress.js';

export interface OutputFlags {
  readonly format?: string;
  readonly output?: string;
  readonly verbose?: boolean;
}

export function addOutputOptions<T>(command: Command, formats: Formats<T>): Command {
  const names = Object.keys(formats);
  return command
    .addOption(new Option('-f, --format <format>', `the output format; by default ${names[0]}`).choices(names))
    .option('-o, --output <file>', 'write there; the extension picks the format unless --format does')
    .option('-v, --verbose', 'leave nothing out');
}

/** Settles the format before the work starts, and gives the function that writes the result. */
export function writerFor<T>(formats: Formats<T>, flags: OutputFlags): (result: T) => Promise<void> {
  const { output, verbose = false } = flags;
  const format = formatOf(formats, flags);
  return async (result) => {
    const toFile = output !== undefined && output !== '-';
    const text = await format.render(result, { verbose, color: !toFile && hasColor(process.stdout) });
    clearProgress();
    if (toFile) await writeWhole(output, text);
    else process.stdout.write(text);
  };
}

export function warn(diagnostics: readonly Diagnostic[], { verbose = false }: OutputFlags): void {
  process.stderr.write(renderDiagnostics(diagnostics, { verbose, color: hasColor(process.stderr) }));
}

function formatOf<T>(formats: Formats<T>, { format, output = '' }: OutputFlags): Format<T> {
  const extension = extname(output).toLowerCase();
  const all = Object.values(formats);
  const chosen = format
    ? formats[format]
    : all.find(({ extensions }) => extension === '' || extensions.includes(extension));
  if (chosen) return chosen;
  const known = all.flatMap(({ extensions }) => extensions).join(', ');
  throw new PlaygraphError(`${extension} is the extension of no format. Use one of ${known}, or give --format.`);
}

function hasColor(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}
