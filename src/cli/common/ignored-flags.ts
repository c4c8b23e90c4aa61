import type { Command } from 'commander';
import { plain } from '../../report/terminal.js';
import { clearProgress } from './progress.js';
import { stderr } from './streams.js';

const said = new Set<string>();

/** A warning on the call itself. It changes no exit code. */
export function warnOnce(message: string): void {
  if (said.has(message)) return;
  said.add(message);
  clearProgress();
  stderr.write(`warning: ${plain(message)}\n`);
}

/** Warns of each flag that was given although a mode of the command does not use it. */
export function warnOfFlags(command: Command, isIgnored: (name: string) => boolean, when: string): void {
  for (const option of command.options) {
    const name = option.attributeName();
    if (command.getOptionValueSource(name) === 'cli' && isIgnored(name))
      warnOnce(`${option.long} has no effect ${when}.`);
  }
}

/** Of a flag that takes one value, the last counts. */
export function warnOfRepeats(command: Command): void {
  for (const option of command.options.filter(
    ({ required, description }) => required && !description.includes('repeatable'),
  )) {
    const values = new Set<string>();
    command.on(`option:${option.name()}`, (value: string) => {
      if (values.add(value).size > 1 && !Array.isArray(command.getOptionValue(option.attributeName())))
        warnOnce(`${option.long} takes one value, so only the last has an effect.`);
    });
  }
}
