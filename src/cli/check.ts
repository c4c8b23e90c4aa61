import { extname } from 'node:path';
import type { Command } from 'commander';
import { pick } from '../base/json.js';
import { WITHHELD } from '../base/secret-names.js';
import { FINDINGS_FORMATS, RULE_LIST_FORMATS, type Formats } from '../report/formats.js';
import { plain } from '../report/terminal.js';
import type { AnyRule } from '../rules/select.js';
import { addExamples, addFlags, optionsOf, type Flags } from './common/flags.js';
import { hideFlags, warnOfFlags, warnOnce } from './common/ignored-flags.js';
import { splitOutputs, warn, writeBaseline, writerFor, writesFormat } from './common/output.js';
import { clearProgress } from './common/progress.js';
import { SOURCE_ARGUMENT, sourceOf } from './common/source-argument.js';
import { stderr, stdout } from './common/streams.js';

interface CheckFlags extends Flags<'check'> {
  readonly strict?: boolean;
  readonly fix?: boolean;
  readonly diff?: boolean;
  readonly listRules?: boolean;
  readonly explain?: string;
}

const OF_LISTING = ['listRules', 'only', 'skip'];
const IDLE_WITH_DIFF = ['fix', 'strict', 'baseline', 'format', 'output', 'verbose'];

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('find what is wrong with the queries or the content')
    .addArgument(SOURCE_ARGUMENT);
  addFlags(command, 'check', FINDINGS_FORMATS)
    .option('--strict', 'fail on warnings too')
    .option('--fix', 'apply the safe fixes of all rules, or of the rules in --only')
    .option('--diff', 'show the safe fixes as a diff, and change no file')
    .option('--list-rules', 'list the rules')
    .option('--explain <id>', 'describe one rule, with examples');
  addExamples(command, 'check path/to/collection --samples tests/results', 'check --only all -o findings.sarif');
  hideFlags(command, (name) => isIdleInMode(name, command.opts<CheckFlags>()));
  command.action((source: string, flags: CheckFlags) =>
    flags.listRules || flags.explain !== undefined ? describe(command, flags) : run(command, source, flags),
  );
}

function isIdleInMode(name: string, { explain, listRules, diff }: CheckFlags): boolean {
  if (explain !== undefined) return !['explain', 'config', 'rules', 'output'].includes(name);
  if (listRules) return ![...OF_LISTING, 'config', 'rules', 'format', 'output'].includes(name);
  return diff === true && IDLE_WITH_DIFF.includes(name);
}

async function describe(command: Command, flags: CheckFlags): Promise<void> {
  const { explain } = flags;
  const [mode, own] = explain === undefined ? ['--list-rules', OF_LISTING] : ['--explain', ['explain']];
  const { explainRule } = await import('../report/rules-text.js');
  const formats: Formats<readonly AnyRule[]> =
    explain === undefined
      ? RULE_LIST_FORMATS
      : { text: { extensions: ['.txt', '.md'], render: (rules) => explainRule(rules, explain) } };
  const isKnown = (path: string): boolean =>
    extname(path) === '' || Object.values(formats).some(({ extensions }) => extensions.includes(extname(path)));
  const format = flags.format !== undefined && flags.format in formats ? flags.format : undefined;
  const output = format || flags.output?.every(isKnown) ? flags.output : undefined;
  const used = [...own, 'config', 'rules', format && 'format', output && 'output'];
  warnOfFlags(command, (name) => !used.includes(name), `with ${mode}`);
  if (command.args.length > 0)
    warnOnce(`The source has no effect with ${mode}, which reads custom rules only from --config and --rules.`);
  const write = writerFor(formats, { format, output });
  const { listRules } = await import('../api/check.js');
  const rules = await listRules(explain === undefined ? flags : pick(flags, 'config', 'rules'));
  await write(rules);
}

async function run(command: Command, argument: string, flags: CheckFlags): Promise<void> {
  const [renewed, others] = splitOutputs(flags);
  const write = writerFor(FINDINGS_FORMATS, others);
  const { checkAndRenew, fix, previewFixes } = await import('../api/check.js');
  const source = await sourceOf(argument, flags);
  const options = optionsOf('check', flags);
  if (flags.diff) {
    warnOfFlags(command, (name) => IDLE_WITH_DIFF.includes(name), 'with --diff, which only prints');
    const diff = (await import('../report/fixes-text.js')).renderDiff(await previewFixes(source, options));
    clearProgress();
    stdout.write(diff);
    if (diff.includes(WITHHELD)) warnOnce('Secrets are withheld from this difference, so apply it with --fix.');
    return;
  }
  if (flags.fix) {
    const summary = (await import('../report/fixes-text.js')).renderFixed(await fix(source, options));
    clearProgress();
    stderr.write(summary);
  }
  const { report, folder, renewal } = await checkAndRenew(source, options, renewed.length > 0);
  const { error, warning } = report.baseline?.new ?? report.summary;
  const hasFailed = error > 0 || report.stopped !== null || (flags.strict === true && warning > 0);
  await write({ report, folder });
  if (writesFormat(FINDINGS_FORMATS, others, 'sarif')) {
    const { beyondLimit, leftOutSentence } = await import('../report/sarif.js');
    const leftOut = beyondLimit(report.findings);
    if (leftOut.size > 0) warnOnce(leftOutSentence(leftOut));
  }
  warn(report.diagnostics, flags);
  if (report.baseline && (flags.output || (flags.format ?? 'text') !== 'text')) {
    const { renderFindingsText } = await import('../report/findings-text.js');
    stderr.write(renderFindingsText(report, { verbose: flags.verbose === true, color: stderr.hasColor }));
  }
  // Renewing the baseline with a check that failed would let the next run pass.
  if (renewed[0] !== undefined && hasFailed)
    stderr.write(
      `${plain(renewed[0])} was left as it is. To accept these findings, run the command again without --baseline.\n`,
    );
  else if (renewal) await writeBaseline(renewed, renewal);
  if (hasFailed) process.exitCode = 1;
}
