import type { Command } from 'commander';
import type { TagOptions } from '../api/options.js';
import { PlaygraphError } from '../base/errors.js';
import { GRAPH_FORMATS } from '../report/formats.js';
import { OF_QUERIES } from './common/help.js';
import { warnOfFlags } from './common/ignored-flags.js';
import { addOutputOptions, warn, writerFor, writesFormat, type OutputFlags } from './common/output.js';
import {
  addSourceOptions,
  pick,
  sourceOf,
  sourceOptionsOf,
  wholeNumber,
  type SourceFlags,
} from './common/source-flags.js';
import { addTagOptions } from './common/tag-flags.js';

export function addGraphCommand(program: Command): void {
  const command = program
    .command('graph')
    .description('show what calls what')
    .option('--to <fqcn>', 'show only what reaches this module')
    .option('--depth <n>', 'show only what lies within this many steps of an entry point', wholeNumber)
    .addHelpText(
      'after',
      '\nExamples:\n  playgraph graph --from site.yml\n  playgraph graph -o calls.svg\n  playgraph graph project --to amazon.aws.ec2_instance',
    );
  addSourceOptions(addOutputOptions(addTagOptions(command), GRAPH_FORMATS)).action(
    async (source: string, flags: SourceFlags & OutputFlags & TagOptions & { to?: string; depth?: number }) => {
      const write = writerFor(GRAPH_FORMATS, flags);
      const isDrawn = writesFormat(GRAPH_FORMATS, flags, 'svg');
      if (isDrawn && flags.depth !== undefined)
        throw new PlaygraphError(
          "--depth can't cut an SVG, whose paths all end at modules. Narrow it with --from or --to.",
        );
      if (!isDrawn) warnOfFlags(command, (name) => OF_QUERIES.includes(name), 'on a graph other than SVG');
      const { callGraph } = await import('../api/graph.js');
      const options = { ...sourceOptionsOf(flags), ...pick(flags, 'tags', 'skipTags') };
      const view = await callGraph(await sourceOf(source, flags), options, flags, isDrawn);
      await write(view);
      warn(view.diagnostics, flags);
    },
  );
}
