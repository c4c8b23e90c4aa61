import { Help, type Command } from 'commander';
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

/** Leaves out of `--help` the flags that a mode given with it does not use, as in `check --list-rules --help`. */
export function hideFlags(command: Command, isIgnored: (name: string) => boolean): Command {
  return command.configureHelp({
    visibleOptions: (shown) =>
      new Help()
        .visibleOptions(shown)
        .filter((option) => option.long === '--help' || !isIgnored(option.attributeName())),
  });
}

/** Warns when a flag that takes one value is given several, since only the last counts. */
export function warnOfRepeats(command: Command): void {
  for (const option of command.options.filter(({ required }) => required)) {
    const values = new Set<string>();
    command.on(`option:${option.name()}`, (value: string) => {
      if (values.add(value).size > 1 && typeof command.getOptionValue(option.attributeName()) !== 'object')
        warnOnce(`${option.long} takes one value, so only the last has an effect.`);
    });
  }
}
