import type { Command } from 'commander';
import type { CheckOptions } from '../api/check.js';
import { FINDINGS_FORMATS } from '../report/formats.js';
import { count } from '../report/terminal.js';
import type { FixedFile } from '../rules/fix.js';
import { addOutputOptions, warn, writerFor, type OutputFlags } from './common/output.js';
import { clearProgress } from './common/progress.js';
import { addSourceOptions, collect, sourceOf, sourceOptionsOf, type SourceFlags } from './common/source-flags.js';
import { stderr, stdout } from './common/streams.js';

interface Flags extends SourceFlags, OutputFlags, Pick<CheckOptions, 'only' | 'skip' | 'rules'> {
  readonly strict?: boolean;
  readonly fix?: boolean;
  readonly diff?: boolean;
  readonly listRules?: boolean;
  readonly explain?: string;
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('find what is wrong with the queries or the content')
    .option('--only <rules>', 'run these ids or tags, or all (default: queries,correctness and your own)', collect)
    .option('--skip <rules>', 'leave out these ids or tags', collect)
    .option('--rules <module>', 'load rules from a file, a folder or an npm package (repeatable)', collect)
    .option('--strict', 'fail on warnings too')
    .option('--fix', 'apply the safe fixes')
    .option('--diff', 'only show the safe fixes')
    .option('--list-rules', 'list the rules')
    .option('--explain <id>', 'describe one rule, with examples')
    .addHelpText(
      'after',
      '\nExamples:\n  playgraph check path/to/collection --samples tests/results\n  playgraph check --only all -o findings.sarif',
    );
  addSourceOptions(addOutputOptions(command, FINDINGS_FORMATS)).action((source: string, flags: Flags) =>
    flags.listRules || flags.explain !== undefined ? describe(flags) : run(source, flags),
  );
}

async function describe(flags: Flags): Promise<void> {
  const [{ listRules }, text] = await Promise.all([import('../api/check.js'), import('../report/rules-text.js')]);
  const rules = await listRules(flags);
  stdout.write(flags.explain === undefined ? text.renderRuleList(rules) : text.explainRule(rules, flags.explain));
}

async function run(argument: string, flags: Flags): Promise<void> {
  const write = writerFor(FINDINGS_FORMATS, flags);
  const { check, fix } = await import('../api/check.js');
  const [source, options] = [await sourceOf(argument, flags), { ...flags, ...sourceOptionsOf(flags) }];
  if (flags.fix || flags.diff) {
    const fixed = await fix(source, options, !flags.diff);
    if (flags.diff) return showDiff(fixed);
    clearProgress();
    stderr.write(
      `Fixed ${count(fixed.flatMap(({ findings }) => findings).length, 'finding')} in ${count(fixed.length, 'file')}.\n`,
    );
  }
  const report = await check(source, options);
  await write(report);
  warn(report.diagnostics, flags);
  if (report.summary.error > 0 || report.stopped || (flags.strict && report.summary.warning > 0)) process.exitCode = 1;
}

async function showDiff(fixed: readonly FixedFile[]): Promise<void> {
  const { createTwoFilesPatch } = await import('diff');
  clearProgress();
  for (const { file, before, after } of fixed) {
    const patch = createTwoFilesPatch(
      `a/${file}`,
      `b/${file}`,
      before.toString(),
      after.toString(),
      undefined,
      undefined,
      { context: 3 },
    );
    stdout.write(patch.slice(patch.indexOf('--- ')));
  }
}
