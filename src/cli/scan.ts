import { InvalidArgumentError, Option, type Command } from 'commander';
import { didYouMean } from '../base/did-you-mean.js';
import type { Gates } from '../coverage/gates.js';
import { STATUSES } from '../coverage/summary.js';
import type { Status } from '../coverage/types.js';
import { headlineOf, type CoverageView } from '../report/coverage-view.js';
import { COVERAGE_FORMATS } from '../report/formats.js';
import { plain } from '../report/terminal.js';
import { addExamples, addFlags, optionsOf, type Flags } from './common/flags.js';
import { hideFlags, warnOnce } from './common/ignored-flags.js';
import { splitOutputs, warn, writeBaseline, writerFor, writesFormat } from './common/output.js';
import { clearProgress } from './common/progress.js';
import { SOURCE_ARGUMENT, sourceOf } from './common/source-argument.js';
import { stderr, stdout } from './common/streams.js';

type ScanFlags = Flags<'scan'> & Gates & Pick<CoverageView, 'by'> & { readonly why?: string };

const OF_REPORT = ['format', 'output', 'by', 'failUnder', 'failOn', 'baseline'];

export function addScanCommand(program: Command): void {
  const command = program
    .command('scan')
    .description('say which tasks are covered, and which modules lack a query')
    .addArgument(SOURCE_ARGUMENT)
    .addOption(
      new Option('--by <row>', 'give the CSV one row for each task, or for each module (default: task)').choices([
        'task',
        'module',
      ]),
    )
    .addOption(new Option('--why <module>', 'only say why a module does or does not need a query').conflicts(OF_REPORT))
    .option('--fail-under <percent>', 'exit 1 if the covered share is below this percentage', percent)
    .option(
      '--fail-on <statuses>',
      'exit 1 if a task has one of these statuses, such as uncovered,blocked (repeatable)',
      statuses,
    )
    .option(
      '--baseline <file>',
      'exit 1 if a task is newly not covered, or a module lost its query, since this earlier JSON report',
    );
  addExamples(command, 'scan', 'scan project -o report.html -o coverage.json --fail-under 80');
  hideFlags(command, (name) => command.opts<ScanFlags>().why !== undefined && [...OF_REPORT, 'verbose'].includes(name));
  addFlags(command, 'scan', COVERAGE_FORMATS).action(run);
}

async function explain(source: string, flags: ScanFlags, module: string): Promise<void> {
  const { explainNeed } = await import('../api/explain-need.js');
  const { renderNeed } = await import('../report/need-text.js');
  const rows = await explainNeed(await sourceOf(source, flags), optionsOf('scan', flags), module);
  clearProgress();
  stdout.write(rows.map(renderNeed).join('\n'));
}

async function run(source: string, flags: ScanFlags): Promise<void> {
  if (flags.why !== undefined) return explain(source, flags, flags.why);
  const [renewed, others] = splitOutputs(flags);
  const write = writerFor(COVERAGE_FORMATS, others);
  if (flags.by && !writesFormat(COVERAGE_FORMATS, flags, 'csv'))
    warnOnce('--by has no effect outside CSV. Add --format csv, or -o FILE.csv.');
  const { scanWithGates } = await import('../api/scan.js');
  const { failures, ...view } = await scanWithGates(
    await sourceOf(source, flags),
    optionsOf('scan', flags),
    flags,
    renewed.length > 0,
  );
  const { coverage, changes } = view;
  // Renewing the baseline with a scan that failed would let the next run pass.
  const kept = failures.length > 0 ? renewed[0] : undefined;
  await write({ ...view, by: flags.by });
  if (failures.length === 0) await writeBaseline(renewed, coverage);
  warn(coverage.diagnostics, flags);

  // With every report in a file, nothing else says what the scan found.
  if (flags.output && !flags.output.includes('-')) stderr.write(`${headlineOf(coverage.summary)}\n`);
  const isOnScreen = !flags.output && (flags.format ?? 'text') === 'text';
  const lists =
    changes && !isOnScreen
      ? (await import('../report/baseline-text.js')).changeLists(changes, flags.verbose === true)
      : [];
  for (const { title, lines } of lists)
    stderr.write(`${[title, ...lines.map((line) => `  ${plain(line)}`)].join('\n')}\n`);
  if (kept)
    stderr.write(`${plain(kept)} was left as it is. To accept this scan, run the command again without --baseline.\n`);
  for (const failure of failures) {
    stderr.write(`gate failed: ${plain(failure)}\n`);
    process.exitCode = 1;
  }
}

function percent(text: string): number {
  const value = parseFloat(text);
  if (!/^\d+(\.\d+)?%?$/.test(text) || value > 100) throw new InvalidArgumentError('Give a number from 0 to 100.');
  return value;
}

function statuses(text: string, earlier: Status[] = []): Status[] {
  const named = text.split(',').map((word) => {
    const status = STATUSES.find((each) => each === word.trim());
    if (!status) throw new InvalidArgumentError(`Use ${STATUSES.join(', ')}.${didYouMean(word, STATUSES)}`);
    return status;
  });
  return [...earlier, ...named];
}
