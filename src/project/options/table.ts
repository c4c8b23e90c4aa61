// Every option is one row here. The flags, the checks on a program's options, the keys of the config and the `cover`
// command that a report offers all follow from the rows. Their order is that of `--help` and of that command.
import { omit, pick } from '../../base/json.js';
import { NEWEST_RELEASE } from '../../catalog/core-release.js';
import { row, under } from './row.js';

const SOURCE = under('Source:', {
  from: row('text', '--from <file>', 'start at one playbook, task file or role'),
  exclude: row('texts', '--exclude <glob>', 'leave these files out'),
  ref: row('text', '--ref <ref>', 'the branch, tag or commit of a git source'),
  subdir: row('text', '--subdir <dir>', 'read only this folder of the source'),
  submodules: row('switch', '--submodules', "clone a git source's submodules too"),
  config: row('path', '--config <file>', "the config (default: .playgraph.yml in the source's root)"),
});
const COLLECTIONS = under('Collections and roles:', {
  collectionsPaths: row(
    'paths',
    '--collections-path <path>',
    "search here first: ansible_collections or its parent, a collection's folder or tarball, a saved image, or docker://IMAGE",
  ),
  index: row(
    'path',
    '--index <file>',
    'use this index in place of the installed collections; built-in is the one that comes with playgraph',
  ),
  rolesPaths: row('paths', '--roles-path <dir>', 'a folder of roles'),
  externalQueries: row('paths', '--external-queries <dir>', 'a folder of <namespace>.<name>.<version>.yml files'),
  samples: row('path', '--samples <dir>', 'real results named by module, as evidence on their queries'),
  ansibleCore: row(
    'text',
    '--ansible-core <version>',
    `the release to model (default: an image's, else ${NEWEST_RELEASE})`,
  ),
});
const VARIABLES = under('Source:', {
  extraVars: row('texts', '-e, --extra-vars <vars>', 'key=value, a YAML or JSON mapping, or @file, as in Ansible'),
  inventories: row('paths', '-i, --inventory <path>', 'an inventory file or folder'),
});
const MACHINE = under('Collections and roles:', {
  install: row('switch', '--install', 'get what the project declares with ansible-galaxy, into a cache'),
  cacheDir: row('path', '--cache-dir <dir>', 'the cache of --install and of images (default: ~/.cache/playgraph)'),
  refresh: row('switch', '--refresh', 'install or pull again whatever the cache holds'),
  isolated: row('switch', '--isolated', 'use only the source and the paths given, nothing of this machine'),
});
const CALLBACKS = { onProgress: row('callback'), onWarning: row('callback') };
const NEEDS = { need: row('needs'), exempt: row('texts') };

/** The options that say how to open a project. `limits` has one flag for each limit. */
export const PROJECT = { ...SOURCE, ...COLLECTIONS, ...VARIABLES, ...MACHINE, limits: row('limits'), ...CALLBACKS };
const WITHOUT_CALLS = omit(PROJECT, 'from', 'extraVars', 'inventories');
const WITHOUT_QUERIES = omit(PROJECT, 'externalQueries', 'samples');

const TAGS = {
  tags: row('tags', '-t, --tags <tags>', 'keep only what runs with these tags, as in Ansible'),
  skipTags: row('tags', '--skip-tags <tags>', 'leave out what has these tags, as in Ansible'),
};
const RULES = {
  only: row('texts', '--only <rules>', 'run these ids or tags, or all (default: queries,correctness and your own)'),
  skip: row('texts', '--skip <rules>', 'leave out these ids or tags'),
  rules: row('rules', '--rules <module>', 'load rules from a file, a folder or an npm package'),
};
const SAMPLES = {
  context: row('switch', '--context', "add each sample's callers, role, FQCN and variables in scope"),
  multiTask: row('switch', '--multi-task', 'add samples of consecutive tasks'),
};
const LINT = under('ansible-lint:', {
  configFile: row('path', '--config-file <file>', "its config (default: the source's)"),
  profile: {
    ...row('text', '--profile <name>', 'its profile'),
    choices: ['min', 'basic', 'moderate', 'safety', 'shared', 'production'],
  },
  fix: row('text', '--fix <rules>', 'the fixes to apply: all, none, or rule ids and tags (default: all)'),
  skipAnsibleLint: row('switch', '-S, --skip-ansible-lint', 'do not run it'),
  trust: row('switch', '--trust', "run it even where it can run the source's code"),
  excludeFailing: row('switch', '--no-exclude', 'if a file still fails, exit 1 and write no samples'),
});
/** The options that are for a run of ansible-lint, and so have no effect when it is skipped. */
export const OF_LINT_RUN = Object.keys(omit(LINT, 'skipAnsibleLint'));
const RUN = {
  jobs: row('count', '-j, --jobs <n>', 'scans to run at once (default: one for each core)'),
  timeout: row('seconds', '--timeout <seconds>', 'the time limit for each scan (default: 600)'),
  shard: row('text', '--shard <I/N>', 'scan only part I of N, counted from 1'),
  merge: {
    ...row('paths', '--merge [outputs...]', "scan nothing: join the shards' outputs, or those already in the output"),
    conflicts: ['shard'],
  },
};
const events = row(
  'paths',
  '--events <path>',
  'real results to draft from and to prove on: anything that replay reads',
);
const job = row('jobIds', '--job <id>', "take this job's events from the controller");
const host = row('text', '--host <url>', 'the controller (default: CONTROLLER_HOST)');
const project = row('text', '--project <source>', 'the project or collection whose collections to use (default: .)');

/** The options of each command, and of the library's function that does its work. `graph` has those of `scan`. */
export const OPTIONS = {
  scan: { ...TAGS, ...NEEDS, ...PROJECT },
  cover: {
    events,
    into: row('path', '--into <dir>', 'write to this collections folder instead, and touch no other file'),
    dryRun: row('switch', '--dry-run', 'print the change and write nothing; exit 1 if there is one'),
    prune: row('switch', '--prune', 'take out the queries that no task uses; refused if a task may have gone unseen'),
    rename: row('switch', '--rename', 'take the node names of newer queries in place of the committed ones'),
    injectInvocation: row(
      'switch',
      '--inject-invocation',
      "put modules' arguments in results again, which some queries need from ansible-core 2.21",
    ),
    job,
    host,
    ...NEEDS,
    ...PROJECT,
  },
  check: {
    ...RULES,
    events: { ...events, help: 'real results to try the queries on: anything that replay reads' },
    baseline: row('path', '--baseline <file>', 'fail only on what is new since this findings JSON'),
    ...PROJECT,
  },
  vars: {
    name: row('text', '--name <variable>', 'explain one variable, and which definition wins where'),
    ...WITHOUT_QUERIES,
  },
  apply: { project, ...omit(WITHOUT_CALLS, 'rolesPaths', 'samples') },
  replay: {
    job,
    host,
    project,
    baseline: row('path', '--baseline <file>', 'exit 1 on nodes that came, went or were renamed since this nodes JSON'),
    ...omit(WITHOUT_CALLS, 'rolesPaths', 'samples'),
  },
  generate: {
    missing: row('switch', '--missing', 'only the modules that have no query'),
    modules: row('texts', '--module <name>', 'only this module'),
    events,
    infraType: row('text', '--infra-type <type>', 'add this infra_type to the facts, such as public_cloud'),
    output: row('path', '-o, --output <path>', 'write there, or add to what is there; with --external, the folder'),
    external: row('switch', '--external', 'write <namespace>.<name>.<version>.yml, or add to it'),
    write: {
      ...row('switch', '--write', "add the missing queries to the collection's own file"),
      conflicts: ['output', 'external'],
    },
    ...omit(WITHOUT_CALLS, 'rolesPaths'),
  },
  index: omit(WITHOUT_CALLS, 'samples'),
  dataset: {
    sourceLicense: row('text', '--source-license <text>', "the samples' license"),
    sourceDescription: row('text', '--source-description <text>', "the samples' data_source_description"),
    repoName: row('text', '--repo-name <name>', "the samples' repo_name (default: from the source)"),
    repoUrl: row('text', '--repo-url <url>', "the samples' repo_url (default: from the source)"),
    ...SAMPLES,
    ...LINT,
    ...WITHOUT_QUERIES,
  },
  batch: {
    ...RUN,
    dataset: row('switch', '--dataset', "also write each source's task samples"),
    ...SAMPLES,
    ...TAGS,
    ...NEEDS,
    ...PROJECT,
  },
  controller: {
    host,
    export: row(
      'paths',
      '--export <path>',
      'read what awx export wrote, or infra.aap_configuration variables, instead',
    ),
    extraVars: row('texts', VARIABLES.extraVars.flag, "values for the export's own templates, as in Ansible"),
    images: row(
      'namedPaths',
      '--image <name=path>',
      'a saved image, docker://IMAGE or an index for an image or execution environment',
    ),
    pull: row('switch', '--pull', 'fetch the image of each execution environment that has no --image'),
    projects: row(
      'namedPaths',
      '--project <name=source>',
      "a folder, archive or git URL to read in place of a project's",
    ),
    count: row(
      'switch',
      '--count',
      "replay the period's jobs, count their nodes, and check what the controller stored",
    ),
    since: row('text', '--since <date>', 'with --count, the first day, such as 2026-11-01 (default: 30 days in all)'),
    until: row('text', '--until <date>', 'with --count, the last day (default: today)'),
    audit: row(
      'paths',
      '--audit <path>',
      "with --count, check against metrics-utility's tarballs, their folder or their CSV",
    ),
    config: row('path', SOURCE.config.flag, "the config (default: each project's .playgraph.yml)"),
    ...RUN,
    ...COLLECTIONS,
    ...omit(MACHINE, 'isolated'),
    limits: PROJECT.limits,
    ...CALLBACKS,
  },
};
export type Use = keyof typeof OPTIONS;

/** The options that `.playgraph.yml` sets beside the caller's: it adds to a list, and fills in any other value. */
export const SHARED_WITH_CONFIG = { ...pick(SOURCE, 'exclude'), ...omit(COLLECTIONS, 'ansibleCore') };

/** The keys of `.playgraph.yml`. Each is named like its flag, if it has one. */
export const CONFIG = {
  ...NEEDS,
  ...SHARED_WITH_CONFIG,
  ansibleCore: COLLECTIONS.ansibleCore,
  ...RULES,
  severity: row('severities'),
  deviceTypes: row('texts'),
  downloadHosts: row('texts'),
  provided: row('provided'),
  accept: row('acceptances'),
  count: row('counting'),
};

/** The options of a scan that its report's `cover` command repeats, so that `cover` sees what the scan saw. */
export const PASTED = omit(PROJECT, 'ref', 'subdir', 'submodules', 'refresh', 'limits', 'onProgress', 'onWarning');

/** The options that `batch` passes on to the scan of each source. */
export const OF_EACH_SOURCE = omit(OPTIONS.batch, 'jobs', 'timeout', 'shard', 'merge', 'onProgress', 'onWarning');

/** The options that `controller` passes on to the scan of each template. Its image gives the collections. */
export const OF_EACH_TEMPLATE = omit(
  { config: SOURCE.config, ...COLLECTIONS, ...MACHINE, limits: PROJECT.limits },
  'collectionsPaths',
  'index',
  'isolated',
);
