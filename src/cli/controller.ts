import { InvalidArgumentError, type Command } from 'commander';
import { plain } from '../report/terminal.js';
import { addHostOption, LOGIN_HELP } from './common/controller-flags.js';
import { hideFlags } from './common/help.js';
import { warnOnce } from './common/ignored-flags.js';
import { clearProgress } from './common/progress.js';
import { addRunOptions, runOptionsOf, type RunFlags } from './common/run-flags.js';
import {
  addCollectionOptions,
  addLimitOptions,
  collect,
  pick,
  sourceOptionsOf,
  type SourceFlags,
} from './common/source-flags.js';
import { stderr, stdout } from './common/streams.js';

type Pairs = Readonly<Record<string, string>>;

interface Flags extends SourceFlags, RunFlags {
  readonly host?: string;
  readonly export?: string[];
  readonly image?: Pairs;
  readonly project?: Pairs;
}

/** A merge scans nothing, but reads the controller again. */
const OF_MERGE = ['merge', 'host', 'export', 'extraVars', 'project'];

export function addControllerCommand(program: Command): void {
  const command = program
    .command('controller')
    .description("scan each of a controller's job templates as it would run, and rank them by their jobs")
    .argument('<output>', 'a folder; earlier results there are kept if nothing has changed');
  addHostOption(command)
    .option(
      '--export <path>',
      'read what awx export wrote, or infra.aap_configuration variables, instead (repeatable)',
      collect,
    )
    .option('-e, --extra-vars <vars>', "values for the export's own templates, as in Ansible (repeatable)", collect)
    .option('--image <name=path>', 'a saved image or an index for an image or execution environment (repeatable)', pair)
    .option(
      '--project <name=source>',
      "a folder, archive or git URL to read in place of a project's (repeatable)",
      pair,
    )
    .option('--config <file>', "the config (default: each project's .playgraph.yml)")
    .addHelpText(
      'after',
      `${LOGIN_HELP}\n\nExamples:\n  playgraph controller out --host aap.example.org --image registry.example.org/ee:2=ee.tar\n  playgraph controller out --export config/ --index index.json`,
    );
  hideFlags(command, (name) => command.opts<Flags>().merge !== undefined && !OF_MERGE.includes(name));
  addLimitOptions(addCollectionOptions(addRunOptions(command, 'template'))).action(run);
}

async function run(output: string, flags: Flags): Promise<void> {
  const [{ controller }, { failureLinesOf, renderControllerText }] = await Promise.all([
    import('../api/controller.js'),
    import('../report/controller.js'),
  ]);
  const summary = await controller(output, {
    ...sourceOptionsOf(flags),
    ...runOptionsOf(flags),
    ...pick(flags, 'host', 'export'),
    images: flags.image,
    projects: flags.project,
  });
  clearProgress();
  summary.controller.notes.forEach(warnOnce);
  for (const line of failureLinesOf(summary)) stderr.write(`failed: ${plain(line)}\n`);
  stdout.write(renderControllerText(summary, `${output.replace(/\/$/, '')}/report.html`));
  if (summary.totals.failed > 0) process.exitCode = 1;
}

function pair(text: string, earlier: Pairs = {}): Pairs {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (name === undefined || path === undefined) throw new InvalidArgumentError('Give a name, then =, then a path.');
  if (Object.hasOwn(earlier, name) && earlier[name] !== path)
    throw new InvalidArgumentError('That name has a path already.');
  return { ...earlier, [name]: path };
}
