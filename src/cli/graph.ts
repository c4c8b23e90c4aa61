import type { Command } from 'commander';
import { PlaygraphError } from '../base/errors.js';
import { GRAPH_FORMATS } from '../report/formats.js';
import { collect, wholeNumber } from './common/flag-values.js';
import { addExamples, addFlags, optionsOf, type Flags } from './common/flags.js';
import { warnOfFlags } from './common/ignored-flags.js';
import { report, writesFormat } from './common/output.js';
import { SOURCE_ARGUMENT, sourceOf } from './common/source-argument.js';

const OF_QUERIES = ['externalQueries', 'samples'];

export function addGraphCommand(program: Command): void {
  const command = program
    .command('graph')
    .description('show what calls what')
    .addArgument(SOURCE_ARGUMENT)
    .option('--to <target>', 'show only what reaches this module, role or file (repeatable)', collect)
    .option('--changed-since <ref>', 'show only what reaches the files that differ from this git revision')
    .option(
      '--depth <n>',
      'show only what is at most this many calls away from an entry point, such as a playbook',
      wholeNumber,
    );
  addExamples(
    command,
    'graph --from site.yml',
    'graph -o calls.svg',
    'graph project --to amazon.aws.ec2_instance',
    'graph --changed-since origin/main... -f playbooks',
  );
  addFlags(command, 'scan', GRAPH_FORMATS).action(
    async (source: string, flags: Flags<'scan'> & { to?: string[]; changedSince?: string; depth?: number }) => {
      const isDrawn = writesFormat(GRAPH_FORMATS, flags, 'svg');
      if (isDrawn && flags.depth !== undefined)
        throw new PlaygraphError(
          "--depth can't cut an SVG, whose paths all end at modules. Narrow it with --from or --to.",
        );
      if (!isDrawn) warnOfFlags(command, (name) => OF_QUERIES.includes(name), 'on a graph other than SVG');
      const { callGraph } = await import('../api/graph.js');
      await report(GRAPH_FORMATS, flags, async () =>
        callGraph(await sourceOf(source, flags), optionsOf('scan', flags), flags, isDrawn),
      );
    },
  );
}
