import type { NodesReport } from '../coverage/replay/nodes-report.js';
import { deviceTypeOf } from '../base/device-types.js';
import { nodeChangeLines } from './node-changes-text.js';
import { columns, count, paletteOf, paragraphs, plain, type TextOptions } from './terminal.js';

const SHOWN = 50;
const NOTHING =
  'No query gave a record. That is right if the results hold no resource, as after a failure or in check mode. If they hold one, compare their fields with those that the query reads.';

export function renderNodesText(report: NodesReport, options: TextOptions): string {
  const { nodes, losses, jobs, distinct, jobLost } = report;
  const { red, yellow, dim, bold } = paletteOf(options);
  const paint = { error: red, warning: yellow, info: dim };
  const first = <T>(items: readonly T[]): readonly T[] => (options.verbose ? items : items.slice(0, SHOWN));
  const more = ({ length }: readonly unknown[]): string[] =>
    options.verbose || length <= SHOWN ? [] : [dim(`  … and ${length - SHOWN} more; --verbose lists all.`)];
  const lossLine = (loss: NodesReport['losses'][number]): string => {
    const { severity, reason, module, task, message, count: times, job } = loss;
    const who = [job, task && `"${task}"`, module, times > 1 && `${times} times`].filter(Boolean).join(', ');
    return `  ${paint[severity](reason)}${who && ` (${plain(who)})`}: ${plain(message)}`;
  };

  const fatal = losses.filter(({ consequence }) => consequence === 'job-lost');
  const others = losses.filter((loss) => !fatal.includes(loss));
  const lostJobs =
    jobs.length === 1 ? 'the whole job' : `${jobs.filter(({ lost }) => lost).length} of ${jobs.length} jobs`;
  const ofOneJob = jobLost
    ? `${count(nodes.length, 'node')} at stake`
    : `AWX would store ${count(nodes.length, 'node')}`;
  const headline = jobs.length > 1 ? `${count(nodes.length, 'row')} in ${jobs.length} jobs` : ofOneJob;
  const rows = first(nodes).map((node) => [
    ...(node.job ? [plain(node.job)] : []),
    plain(node.name),
    plain(deviceTypeOf(node.facts) ?? '-'),
    node.count,
    plain(JSON.stringify(node.canonical_facts)),
  ]);
  const checks = jobs.flatMap(({ name, check, cause }) =>
    check ? `  ${plain(name)}: ${check === 'differs' ? red(check) : check}. ${plain(cause ?? '')}`.trimEnd() : [],
  );
  return paragraphs([
    jobLost ? [bold(red(`AWX would lose ${lostJobs}.`)), ...first(fatal).map(lossLine)] : [],
    [
      bold(`${headline}.`),
      ...(losses.some(({ reason }) => reason === 'collection-missing')
        ? [
            'The true count is unknown, since collections that the job used are missing here. Give --project and --collections-path.',
          ]
        : []),
      ...(nodes.length === 0 && losses.length === 0 ? [NOTHING] : []),
      ...(rows.length > 0
        ? columns([[...(jobs.length > 1 ? ['Job'] : []), 'Name', 'Type', 'Count', 'Identity'], ...rows])
        : []),
      ...more(nodes),
    ],
    jobs.length > 1
      ? [
          bold(`${count(distinct.total, 'distinct node')} stored over all jobs.`),
          ...columns(Object.entries(distinct.byDeviceType).map(([type, total]) => [total, plain(type)])),
        ]
      : [],
    checks.length > 0 ? [bold('Checked against the rows that the controller stored'), ...checks] : [],
    others.length > 0 ? [bold('Losses'), ...first(others).map(lossLine), ...more(others)] : [],
    report.changes ? nodeChangeLines(report.changes, options) : [],
  ]);
}
