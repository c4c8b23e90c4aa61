import type { Command } from 'commander';
import { pathsTo } from '../graph/traverse.js';
import { GRAPH_FORMATS } from '../report/formats.js';
import { addOutputOptions, warn, writerFor, type OutputFlags } from './output.js';
import { addSourceOptions, sourceOf, sourceOptionsOf, type SourceFlags } from './source-options.js';

export function addGraphCommand(program: Command): void {
  const command = program
    .command('graph')
    .description('show what calls what')
    .option('--to <fqcn>', 'show only what reaches this module')
    .addHelpText(
      'after',
      '\nExamples:\n  playgraph graph --from site.yml\n  playgraph graph project --to amazon.aws.ec2_instance',
    );
  addSourceOptions(addOutputOptions(command, GRAPH_FORMATS)).action(
    async (source: string, flags: SourceFlags & OutputFlags & { to?: string }) => {
      const write = writerFor(GRAPH_FORMATS, flags);
      const { scan } = await import('../coverage/scan.js');
      const { graph, coverage } = await scan(await sourceOf(source, flags), sourceOptionsOf(flags));
      await write(flags.to === undefined ? graph : pathsTo(graph, flags.to));
      warn(coverage.diagnostics, flags);
    },
  );
}
