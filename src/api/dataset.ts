import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder, writeWhole } from '../base/atomic-write.js';
import type { Diagnostic } from '../base/diagnostics.js';
import { PlaygraphError } from '../base/errors.js';
import { Scratch } from '../base/scratch-folders.js';
import { graphOf } from '../graph/project-graph.js';
import { openProject } from '../project/open.js';
import { OF_LINT_RUN } from '../project/options/table.js';
import type { ProjectSettings } from '../project/settings.js';
import { metadataFiles } from '../report/dataset/metadata.js';
import { sampleLines } from '../report/dataset/samples.js';
import { findCode } from '../rules/ansible-lint/find-code.js';
import { lintAndFix, notLinted, type Linting } from '../rules/ansible-lint/fix-copy.js';
import { openLinter } from '../rules/ansible-lint/run.js';
import { copySource } from '../source/copy.js';
import { Files } from '../source/files.js';
import { openSource, type Source, type TextSource } from '../source/open.js';
import { repoNameOf, repoUrlOf } from '../source/repository-name.js';
import { warnIgnored } from './check-options.js';
import { DatasetFolder } from './dataset-folder.js';
import { follow } from './follow.js';
import { sampleSettingsOf, settingsOf, type SampleOptions, type SourceOptions } from './options.js';

export interface DatasetOptions extends SourceOptions, SampleOptions, LintOptions {
  readonly skipAnsibleLint?: boolean;
  /** With `false`, a file that fails ansible-lint is not left out: no samples are written at all. */
  readonly excludeFailing?: boolean;
  /** Run ansible-lint on a URL, an archive or a folder with plugins too, though it can run code from there. */
  readonly trust?: boolean;
}

export interface DatasetResult {
  /** Null when a lint error kept them from being written. */
  readonly samples: number | null;
  /** The files that still fail ansible-lint. */
  readonly excluded: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Writes task samples for model training into a new or empty folder, in ansible-content-parser's layout. */
export async function dataset(
  input: string | TextSource,
  output: string,
  options: DatasetOptions = {},
): Promise<DatasetResult> {
  const settings = settingsOf('dataset', options);
  const { progress, warn } = settings;
  if (options.skipAnsibleLint) warnIgnored(options, OF_LINT_RUN, 'with --skip-ansible-lint', warn);
  if (options.configFile !== undefined && !existsSync(options.configFile))
    throw new PlaygraphError(`--config-file ${options.configFile} does not exist. Check the path.`);

  const files = new Files(settings.limits);
  using scratch = new Scratch();
  let folder: DatasetFolder | undefined;
  try {
    const source = await openSource(input, settings.checkout, { files, scratch, progress, warn });
    folder = new DatasetFolder(output);
    const made = await scratch.folder(folder.path);
    makeFolder(join(made, 'metadata'));
    progress(`Copying ${source.info.location}`);
    const copy = copySource(source, files, join(made, 'repository'), folder.path);
    const linting = await lint(copy, options, scratch, settings);
    const result = await write(copy, settings, made, linting, options);
    folder.takeFrom(made);
    return result;
  } catch (error) {
    // If another run has finished there meanwhile, that is the cause.
    folder?.requireEmpty();
    throw error;
  }
}

async function lint(
  { root, boundary }: Source,
  options: DatasetOptions,
  scratch: Scratch,
  { progress, limits }: Pick<ProjectSettings, 'progress' | 'limits'>,
): Promise<Linting> {
  const { configFile, profile, fix = 'all' } = options;
  if (options.skipAnsibleLint) return notLinted('ansible-lint was not run, as asked.');
  if (boundary && !options.trust)
    return notLinted(
      'ansible-lint was not run, since it can run code from a URL or an archive. Add --trust to run it.',
    );
  const code = options.trust ? undefined : findCode(root, limits);
  if (code !== undefined)
    return notLinted(
      `ansible-lint was not run, since it would run the source's own code, such as ${code}. Add --trust to run it.`,
    );
  const run = await openLinter(root, { configFile, profile, fix }, scratch);
  if (!run) return notLinted('ansible-lint is not installed, so no file was fixed or left out.');
  progress('Running ansible-lint');
  const linting = await lintAndFix(root, run, fix !== 'none');
  const isRequired = configFile !== undefined || options.excludeFailing === false;
  if (!linting.ran && isRequired)
    throw new PlaygraphError(`${linting.shortfall} Fix that, or add --skip-ansible-lint.`);
  return linting;
}

async function write(
  copy: Source,
  settings: ProjectSettings,
  folder: string,
  linting: Linting,
  options: DatasetOptions,
): Promise<DatasetResult> {
  using project = await openProject(copy, settings, 'content');
  const content = graphOf(await follow(project, settings, { forStatuses: false }));
  const { source, diagnostics } = project.workspace;
  const { location } = source.info;
  const named = sampleSettingsOf(options, { name: repoNameOf(location), url: repoUrlOf(location) });
  const stops = options.excludeFailing === false && linting.findings.some(({ severity }) => severity === 'error');
  const samples = stops
    ? undefined
    : await writeWhole(join(folder, 'ftdata.jsonl'), sampleLines(content, named, new Set(linting.failing)));

  if (linting.shortfall) {
    const severity = options.skipAnsibleLint ? 'info' : 'warning';
    diagnostics.add(source.root, { code: 'lint-incomplete', severity, line: null, message: linting.shortfall });
  }

  for (const [name, text] of metadataFiles(content, linting, samples)) await writeWhole(join(folder, name), text);
  return { samples: samples ?? null, excluded: linting.failing, diagnostics: diagnostics.sorted() };
}

export interface LintOptions {
  /** ansible-lint's config. By default the source's. */
  readonly configFile?: string;
  readonly profile?: string;
  /** The fixes to apply: `all` (the default), `none`, or rule ids and tags with commas between. */
  readonly fix?: string;
}
