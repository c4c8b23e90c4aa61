// Every option is one row here. The flags, the checks on a program's options, the keys of the config and the `cover`
// command that a report offers all follow from the rows, and so does docs/options.md. Their order is that of `--help`
// and of that command.
import { omit, pick } from '../../base/json.js';
import { NEWEST_RELEASE } from '../../catalog/core-release.js';
import { row, under } from './row.js';

const SOURCE = under('Source:', {
  from: row('text', '--from <file>', 'read only what this playbook, task file or role reaches'),
  exclude: row('texts', '--exclude <glob>', 'leave out the files that match, written as in .gitignore'),
  ref: row('text', '--ref <ref>', 'the branch, tag or commit of a git source'),
  subdir: row('text', '--subdir <dir>', 'read only this folder of the source'),
  submodules: row('switch', '--submodules', "clone a git source's submodules too"),
  config: row('path', '--config <file>', "the config file (default: .playgraph.yml in the source's root)"),
});
const COLLECTIONS = under('Collections and roles:', {
  collectionsPaths: row(
    'paths',
    '--collections-path <path>',
    "look for collections here first: an ansible_collections folder or its parent, a collection's folder or tarball, a saved image, or docker://IMAGE",
  ),
  index: row(
    'path',
    '--index <file>',
    'take the collections from a file that playgraph index wrote, and not from this machine; built-in names the index that comes with playgraph',
  ),
  rolesPaths: row('paths', '--roles-path <dir>', 'also look for roles in this folder'),
  externalQueries: row(
    'paths',
    '--external-queries <dir>',
    'a folder of query files that are kept outside their collections, each named <namespace>.<name>.<version>.yml',
  ),
  samples: row(
    'path',
    '--samples <dir>',
    'a folder of real module results to test the queries on, in files such as acme.cloud.server.json',
  ),
  ansibleCore: row(
    'text',
    '--ansible-core <version>',
    `the ansible-core release that the jobs run, such as 2.16 (default: the release in the given image, or else ${NEWEST_RELEASE})`,
  ),
});
const VARIABLES = under('Source:', {
  extraVars: row(
    'texts',
    '-e, --extra-vars <vars>',
    'set variables as in Ansible: key=value, a YAML or JSON mapping, or @file',
  ),
  inventories: row('paths', '-i, --inventory <path>', 'read variables from this inventory file or folder'),
});
const MACHINE = under('Collections and roles:', {
  install: row('switch', '--install', "install the project's requirements into a cache, with ansible-galaxy"),
  cacheDir: {
    ...row(
      'path',
      '--cache-dir <dir>',
      'where to keep installed requirements and pulled images (default: ~/.cache/playgraph)',
    ),
    env: 'XDG_CACHE_HOME',
  },
  refresh: row('switch', '--refresh', 'install requirements and pull images again, even if they are in the cache'),
  isolated: row('switch', '--isolated', "ignore this machine's installed collections, roles and Ansible settings"),
});
const CALLBACKS = {
  onProgress: row('callback', undefined, 'a function that is called with a line on what is taking time'),
  onWarning: row(
    'callback',
    undefined,
    'a function that is called with each warning about the call, such as an option that has no effect (default: process.emitWarning)',
  ),
};
const NEEDS = {
  need: row('needs', undefined, 'say for single modules whether they need a query, and so overrule playgraph'),
  exempt: row(
    'texts',
    undefined,
    'the modules that need no query; if it is given, playgraph exempts no other module by itself',
  ),
};

/** The options that say how to open a project. `limits` has one flag for each limit. */
export const PROJECT = { ...SOURCE, ...COLLECTIONS, ...VARIABLES, ...MACHINE, limits: row('limits'), ...CALLBACKS };
const WITHOUT_CALLS = omit(PROJECT, 'from', 'extraVars', 'inventories');
const WITHOUT_QUERIES = omit(PROJECT, 'externalQueries', 'samples');

const TAGS = {
  tags: row('tags', '-t, --tags <tags>', 'keep only the tasks that run with these tags, as in Ansible'),
  skipTags: row('tags', '--skip-tags <tags>', 'leave out the tasks that have these tags, as in Ansible'),
};
const RULES = {
  only: row(
    'texts',
    '--only <rules>',
    'run only the rules with these ids or tags; all runs every rule (default: queries,correctness and your own rules)',
  ),
  skip: row('texts', '--skip <rules>', 'leave out the rules with these ids or tags'),
  rules: row('rules', '--rules <module>', 'load your own rules from a file, a folder or an npm package'),
};
const SAMPLES = {
  context: row(
    'switch',
    '--context',
    "add to each training sample its callers, its role, its module's FQCN and the variables in scope",
  ),
  multiTask: row('switch', '--multi-task', 'add training samples that hold up to three consecutive tasks'),
};
const LINT = under('ansible-lint:', {
  configFile: row('path', '--config-file <file>', "ansible-lint's config file (default: the source's own)"),
  profile: {
    ...row('text', '--profile <name>', 'the ansible-lint profile to check against'),
    choices: ['min', 'basic', 'moderate', 'safety', 'shared', 'production'],
  },
  fix: row(
    'text',
    '--fix <rules>',
    'the ansible-lint fixes to apply to the copy: all, none, or rule ids and tags (default: all)',
  ),
  skipAnsibleLint: row('switch', '-S, --skip-ansible-lint', 'do not run ansible-lint'),
  trust: row('switch', '--trust', 'run ansible-lint even if it could execute code from the source'),
  excludeFailing: row(
    'switch',
    '--no-exclude',
    'exit 1 and write no samples if a file still fails ansible-lint after the fixes',
  ),
});
/** The options that are for a run of ansible-lint, and so have no effect when it is skipped. */
export const OF_LINT_RUN = Object.keys(omit(LINT, 'skipAnsibleLint'));
const RUN = {
  jobs: row('count', '-j, --jobs <n>', 'how many scans to run at once (default: one for each core)'),
  timeout: row('seconds', '--timeout <seconds>', 'the time limit for each scan (default: 600)'),
  shard: row('text', '--shard <I/N>', 'split the work into N shards, and scan only shard I, counted from 1'),
  merge: {
    ...row(
      'paths',
      '--merge [outputs...]',
      'join the results of shards without scanning: from these folders, and from the output folder itself',
    ),
    conflicts: ['shard'],
  },
};
const events = row(
  'paths',
  '--events <path>',
  "a past job's events to draft and test the queries with, in any form that replay reads",
);
const job = row('jobIds', '--job <id>', 'fetch the events of this job from the controller');
const host = {
  ...row('text', '--host <url>', "the controller's address (default: CONTROLLER_HOST)"),
  env: 'CONTROLLER_HOST',
};
const project = row('text', '--project <source>', 'the project or collection to take the queries from (default: .)');

/** The options of each command, and of the library's function that does its work. `graph` has those of `scan`. */
export const OPTIONS = {
  scan: { ...TAGS, ...NEEDS, ...PROJECT },
  cover: {
    events,
    into: row('path', '--into <dir>', 'write the collection into this collections folder, and change no other file'),
    dryRun: row('switch', '--dry-run', 'print the change and write nothing; exit 1 if there is one'),
    prune: row('switch', '--prune', 'remove the queries that no task uses; refused if the scan may have missed a task'),
    rename: row('switch', '--rename', 'let newer queries replace committed queries even if that renames nodes'),
    injectInvocation: row(
      'switch',
      '--inject-invocation',
      "turn on the Ansible setting that keeps a module's arguments in its result, which some queries need on ansible-core 2.21 and later",
    ),
    job,
    host,
    ...NEEDS,
    ...PROJECT,
  },
  check: {
    ...RULES,
    events: { ...events, help: "a past job's events to test the queries on, in any form that replay reads" },
    baseline: row('path', '--baseline <file>', 'fail only on findings that are not in this earlier JSON report'),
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
    baseline: row(
      'path',
      '--baseline <file>',
      'exit 1 if nodes were added, removed or renamed since this earlier JSON report',
    ),
    ...omit(WITHOUT_CALLS, 'rolesPaths', 'samples'),
  },
  generate: {
    missing: row('switch', '--missing', 'draft queries only for the modules that have none'),
    modules: row('texts', '--module <name>', 'draft a query only for this module'),
    events,
    infraType: row('text', '--infra-type <type>', "add this infra_type to each node's facts, such as public_cloud"),
    output: row(
      'path',
      '-o, --output <path>',
      'write the queries to this file, or add them to it; with --external, give a folder',
    ),
    external: row(
      'switch',
      '--external',
      'write an external query file, <namespace>.<name>.<version>.yml, or add to it',
    ),
    write: {
      ...row('switch', '--write', "add the missing queries to the collection's own query file"),
      conflicts: ['output', 'external'],
    },
    ...omit(WITHOUT_CALLS, 'rolesPaths'),
  },
  index: omit(WITHOUT_CALLS, 'samples'),
  dataset: {
    sourceLicense: row('text', '--source-license <text>', "the value of each sample's license field"),
    sourceDescription: row(
      'text',
      '--source-description <text>',
      "the value of each sample's data_source_description field",
    ),
    repoName: row(
      'text',
      '--repo-name <name>',
      "the value of each sample's repo_name field (default: from the source)",
    ),
    repoUrl: row('text', '--repo-url <url>', "the value of each sample's repo_url field (default: from the source)"),
    ...SAMPLES,
    ...LINT,
    ...WITHOUT_QUERIES,
  },
  batch: {
    ...RUN,
    dataset: row('switch', '--dataset', "also write each source's tasks as training samples"),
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
      'read the job templates from files, with no server: the output of awx export, or configuration as code',
    ),
    extraVars: row('texts', VARIABLES.extraVars.flag, 'with --export, set variables that its files use, as in Ansible'),
    images: row(
      'namedPaths',
      '--image <name=path>',
      'where the collections of the named execution environment or image are: a saved image, docker://IMAGE, an index or a folder',
    ),
    pull: row('switch', '--pull', 'fetch the image of each execution environment that has no --image'),
    projects: row(
      'namedPaths',
      '--project <name=source>',
      'read the named project from this folder, archive or git URL',
    ),
    count: row('switch', '--count', 'count the nodes of past jobs, and compare them with what the controller stored'),
    since: row(
      'text',
      '--since <date>',
      'with --count, the first day, such as 2026-11-01 (default: 29 days before the last day)',
    ),
    until: row('text', '--until <date>', 'with --count, the last day (default: today)'),
    audit: row(
      'paths',
      '--audit <path>',
      'with --count, compare with what metrics-utility gathered: a tarball, a folder of tarballs or the CSV file',
    ),
    config: row(
      'path',
      SOURCE.config.flag,
      "one config file for all projects (default: each project's .playgraph.yml)",
    ),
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
  severity: row('severities', undefined, 'give single rules another severity'),
  deviceTypes: row('texts', undefined, 'device types of your own, to accept beside the standard types'),
  downloadHosts: row('texts', undefined, 'the hosts that tasks may download from, with * for any text'),
  provided: row(
    'provided',
    undefined,
    'the modules, roles and variables that exist only when the job runs, and should not be reported as missing',
  ),
  accept: row(
    'acceptances',
    undefined,
    'tasks that are known not to be counted and should fail no gate, each with a reason',
  ),
  count: row(
    'counting',
    undefined,
    'limit the queries that cover writes: to some device types, or to modules that do more than list',
  ),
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
