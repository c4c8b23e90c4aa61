import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { causeOf, PlaygraphError } from '../base/errors.js';
import { noteRead } from '../base/reads.js';
import { decode } from '../base/text.js';
import { APPLY_FORMATS } from '../report/formats.js';
import { addExamples, addFlags, optionsOf, type Flags } from './common/flags.js';
import { failOnErrors, report } from './common/output.js';
import { readInput } from './common/source-argument.js';

export function addApplyCommand(program: Command): void {
  const command = program
    .command('apply')
    .description("run a module's query on a result, and show the nodes or why there are none")
    .argument('<module>', "the module's FQCN")
    .argument('[result]', 'a JSON or YAML file, saved output of ansible-playbook -v, or - for standard input', '-');
  addExamples(command, 'apply acme.cloud.server result.json --project path/to/collection');
  addFlags(command, 'apply', APPLY_FORMATS).action((module: string, path: string, flags: Flags<'apply'>) =>
    report(APPLY_FORMATS, flags, async () => {
      if (path !== '-') noteRead('content', path);
      const bytes = await (path === '-' ? readInput() : readFile(path)).catch((error: unknown) => {
        throw new PlaygraphError(`Can't read ${path}: ${causeOf(error)}. Give a file with the module's result.`);
      });
      const { apply } = await import('../api/apply.js');
      const { parseResults } = await import('../queries/module-results.js');
      const results = parseResults(decode(bytes).text ?? '', path === '-' ? '<stdin>' : path);
      return apply(module, results, optionsOf('apply', flags));
    }).then(failOnErrors),
  );
}
