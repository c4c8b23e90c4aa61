import type { Command } from 'commander';
import type { TagOptions } from '../api/options.js';
import { GRAPH_FORMATS } from '../report/formats.js';
import { addOutputOptions, warn, writerFor, type OutputFlags } from './common/output.js';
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
      '\nExamples:\n  playgraph graph --from site.yml\n  playgraph graph project --to amazon.aws.ec2_instance',
    );
  addSourceOptions(addOutputOptions(addTagOptions(command), GRAPH_FORMATS)).action(
    async (source: string, flags: SourceFlags & OutputFlags & TagOptions & { to?: string; depth?: number }) => {
      const write = writerFor(GRAPH_FORMATS, flags);
      const { callGraph } = await import('../api/graph.js');
      const options = { ...sourceOptionsOf(flags), ...pick(flags, 'tags', 'skipTags') };
      const { graph, diagnostics } = await callGraph(await sourceOf(source, flags), options, flags);
      await write(graph);
      warn(diagnostics, flags);
    },
  );
}
