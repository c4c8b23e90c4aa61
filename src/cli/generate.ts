import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { Option, type Command } from 'commander';
import { writeWhole } from '../base/atomic-write.js';
import { decode } from '../base/encodings.js';
import { causeOf, PlaygraphError } from '../base/errors.js';
import { isWithin } from '../base/paths.js';
import type { Generated } from '../queries/draft/draft-collection.js';
import { count } from '../report/terminal.js';
import { clearProgress } from './common/progress.js';
import { addReadingOptions, collect, sourceOptionsOf, type SourceFlags } from './common/source-flags.js';
import { stderr, stdout } from './common/streams.js';

interface Flags extends SourceFlags {
  readonly missing?: boolean;
  readonly module?: string[];
  readonly infraType?: string;
  readonly external?: boolean;
  readonly write?: boolean;
  readonly output?: string;
}

export function addGenerateCommand(program: Command): void {
  const command = program
    .command('generate')
    .description("draft a collection's query file from its modules' RETURN docs")
    .argument('[source]', "a collection's folder, git URL or archive, or the name of an installed one", '.')
    .option('--missing', 'only the modules that have no query')
    .option('--module <name>', 'only this module (repeatable)', collect)
    .option('--infra-type <type>', 'add this infra_type to the facts, such as public_cloud')
    .option('-o, --output <path>', 'write there; with --external, the folder')
    .option('--external', 'write <namespace>.<name>.<version>.yml, or add to it')
    .addOption(
      new Option('--write', "add the missing queries to the collection's own file").conflicts(['output', 'external']),
    )
    .addHelpText(
      'after',
      '\nExamples:\n  playgraph generate path/to/collection --missing\n  playgraph generate acme-cloud-2.3.0.tar.gz --external -o queries',
    );
  addReadingOptions(command).action(async (source: string, flags: Flags) => {
    const [{ generate }, { queryFileText }] = await Promise.all([
      import('../queries/draft/draft-collection.js'),
      import('../queries/draft/query-file-text.js'),
    ]);
    const generated = await generate(source, {
      ...sourceOptionsOf(flags),
      missing: flags.missing ?? flags.write,
      modules: flags.module,
      infraType: flags.infraType,
    });
    const { drafts, skipped } = generated;
    const target = targetOf(generated, flags);
    const existing = target !== undefined && (flags.write ?? flags.external) ? readExisting(target) : '';
    clearProgress();
    // An embedded file with no query would hide the external ones.
    const isPointless = flags.write && drafts.length === 0;
    if (target === undefined) stdout.write(queryFileText(drafts, skipped));
    else if (!isPointless) await writeWhole(target, queryFileText(drafts, skipped, existing, target));
    const where =
      target === undefined || isPointless
        ? ''
        : ` into ${isWithin(process.cwd(), target) ? relative('.', target) : target}`;
    stderr.write(`Drafted ${drafts.length} of ${count(drafts.length + skipped.length, 'module')}${where}.\n`);
  });
}

function targetOf(
  { collection, version, embeddedPath }: Generated,
  { write, external, output }: Flags,
): string | undefined {
  if (write && embeddedPath === undefined)
    throw new PlaygraphError('--write needs a folder as the source. Use -o or --external.');
  if (!external) return write ? embeddedPath : output;
  if (version === null || !/^\d[\w.+-]*$/.test(version)) {
    throw new PlaygraphError(
      `${collection} has no version, so AWX would take no external file for it. Set one in galaxy.yml.`,
    );
  }
  const name = `${collection}.${version}.yml`;
  if (output === undefined || !/\.ya?ml$/.test(output)) return join(output ?? '.', name);
  if (basename(output) !== name)
    throw new PlaygraphError(
      `AWX would not read ${basename(output)}. Give -o a folder, and the file is named ${name}.`,
    );
  return output;
}

/** The file's text with its own line ends, after making its folder. */
function readExisting(path: string): string {
  try {
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(path) || !statSync(path).isFile()) return '';
    const bytes = readFileSync(path);
    const { text, problems } = decode(bytes);
    return problems.length > 0 ? (text ?? '\0') : bytes.toString('utf8');
  } catch (error) {
    throw new PlaygraphError(`Can't write ${path}: ${causeOf(error)}.`);
  }
}
