import { Help, type Command, type Option } from 'commander';

/** The shared flags that only a walk through playbooks and roles uses. */
export const OF_CALLS = ['from', 'extraVars', 'inventory', 'maxPossibleCalls'];

/** The shared flags that only a look at queries uses. */
export const OF_QUERIES = ['externalQueries', 'samples'];

/**
 * Leaves flags out of `--help`. They are still accepted, since scripts have passed them. The question is put only when
 * the help is shown, so the answer may depend on a mode given with it, as in `check --list-rules --help`.
 */
export function hideFlags(command: Command, isIdle: (name: string, option: Option) => boolean): Command {
  return command.configureHelp({
    visibleOptions: (shown) =>
      new Help()
        .visibleOptions(shown)
        .filter((option) => option.long === '--help' || !isIdle(option.attributeName(), option)),
  });
}
