// Makes a command's flags from the table of options, and the library's options from the parsed flags.
import { Option, type Command } from 'commander';
import { DEFAULT_LIMITS, flagOfLimit, type Limits } from '../../base/limits.js';
import { takenBy, type Given, type Row, type Table } from '../../project/options/row.js';
import { OPTIONS, type Use } from '../../project/options/table.js';
import { isList, type ValueType } from '../../project/options/value-types.js';
import type { Formats } from '../../report/formats.js';
import { collect, jobIds, namedPaths, seconds, tags, wholeNumber } from './flag-values.js';
import { warnOnce } from './ignored-flags.js';
import { addOutputOptions, type OutputFlags } from './output.js';
import { showProgress } from './progress.js';

export type Options<Of extends Use> = Given<(typeof OPTIONS)[Of]>;

/** The parsed flags of a command that writes a report. */
export type Flags<Of extends Use> = Options<Of> & OutputFlags;

const PARSERS: Partial<Record<ValueType, (text: string, earlier: never) => unknown>> = {
  texts: collect,
  paths: collect,
  rules: collect,
  count: wholeNumber,
  seconds,
  tags,
  jobIds,
  namedPaths,
};

const LIMITS: Record<keyof Limits, string> = {
  fileSize: 'the most bytes in one file',
  depth: 'the most levels of YAML nesting',
  aliasExpansion: "the most values that one file's YAML aliases may expand to",
  archiveEntries: 'the most entries in an archive or image layer',
  archiveSize: 'the most bytes that an archive or image layer may unpack to',
  possibleCalls: 'the most possible targets to follow for includes and roles whose names hold a variable',
};
const LIMIT_NAMES = Object.keys(LIMITS) as (keyof Limits)[];

const LOGIN_HELP = '\nThe login comes from CONTROLLER_OAUTH_TOKEN, or CONTROLLER_USERNAME and CONTROLLER_PASSWORD.';

/** Adds the flags in the order of `--help`: the command's own, those of the output, then the shared ones. */
export function addFlags<T>(command: Command, use: Use, formats?: Formats<T>): Command {
  const table: Table = OPTIONS[use];
  const rows = Object.entries(table).filter(([, { flag }]) => flag !== undefined);
  for (const [key, row] of rows) if (!row.heading) command.addOption(optionOf(key, row));
  if (formats) addOutputOptions(command, formats);
  for (const [key, row] of rows) if (row.heading) command.addOption(optionOf(key, row).helpGroup(row.heading));

  // A command that takes no variables follows no calls, so the limit on calls is nothing to it.
  for (const limit of LIMIT_NAMES.filter((name) => name !== 'possibleCalls' || 'extraVars' in table)) {
    const help = `${LIMITS[limit]} (default: ${DEFAULT_LIMITS[limit]})`;
    const option = optionOf(`limits.${limit}`, { type: 'count', flag: `${flagOfLimit(limit)} <n>`, help });
    command.addOption(option.helpGroup('Limits:'));
  }
  return 'host' in table ? command.addHelpText('after', LOGIN_HELP) : command;
}

/** Each example is a command line after `playgraph`. */
export function addExamples(command: Command, ...examples: string[]): void {
  const lines = examples.map((example) => `\n  playgraph ${example}`);
  command.addHelpText('after', `\nExample${examples.length > 1 ? 's' : ''}:${lines.join('')}`);
}

function optionOf(key: string, { type, flag = '', help = '', choices, conflicts = [] }: Row): Option {
  const option = new Option(flag, help).conflicts([...conflicts]);
  // Commander would store `--inventory` as `inventory`, and both `--exclude` and `--no-exclude` as `exclude`.
  option.attributeName = () => key;
  if (choices) option.choices(choices);
  if (option.variadic) return option;
  if (isList(type) || type === 'namedPaths') option.description += ' (repeatable)';
  const parser = PARSERS[type];
  return parser ? option.argParser(parser as (text: string, earlier: unknown) => unknown) : option;
}

export function optionsOf<Of extends Use>(use: Of, flags: Options<Of>): Options<Of> {
  const parsed = flags as Readonly<Record<string, unknown>>;
  return takenBy(OPTIONS[use], {
    ...parsed,
    // Commander gives `true` for a `--merge` without folders.
    merge: parsed.merge === true ? [] : parsed.merge,
    limits: Object.fromEntries(LIMIT_NAMES.map((limit) => [limit, parsed[`limits.${limit}`]])),
    onProgress: showProgress,
    onWarning: warnOnce,
  });
}
