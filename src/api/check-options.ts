import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import { isObject } from '../base/json.js';
import { DEFAULT_LIMITS, kebabCase } from '../base/limits.js';
import type { Warn } from '../base/progress.js';
import { isNeedKind, NEED_KINDS } from '../catalog/modules/need/judge.js';

type Kind = 'text' | 'flag' | 'list' | 'number' | 'function' | 'limits' | 'needs' | 'paths' | 'ids';
type Kinds = Readonly<Record<string, Kind>>;

const SHARED: Kinds = {
  ref: 'text',
  subdir: 'text',
  submodules: 'flag',
  onProgress: 'function',
  onWarning: 'function',
  install: 'flag',
  cacheDir: 'text',
  refresh: 'flag',
  extraVars: 'list',
  inventories: 'list',
  collectionsPaths: 'list',
  index: 'text',
  rolesPaths: 'list',
  externalQueries: 'list',
  isolated: 'flag',
  ansibleCore: 'text',
  exclude: 'list',
  config: 'text',
  from: 'text',
  samples: 'text',
  limits: 'limits',
};

const SAMPLES: Kinds = { context: 'flag', multiTask: 'flag' };
const TAGS: Kinds = { tags: 'list', skipTags: 'list' };
const RUN: Kinds = { jobs: 'number', timeout: 'number', shard: 'text', merge: 'list' };
const JOB: Kinds = { job: 'ids', host: 'text' };
const OF_CONTENT = ['from', 'extraVars', 'inventories'];
const OF_QUERIES = ['externalQueries', 'samples'];

/** For each use: its own options, and the shared ones that can have no effect on it. */
const USES = {
  scan: { own: { ...TAGS, exempt: 'list', need: 'needs' }, unused: [] },
  cover: {
    own: {
      ...JOB,
      exempt: 'list',
      need: 'needs',
      events: 'list',
      into: 'text',
      dryRun: 'flag',
      prune: 'flag',
      rename: 'flag',
    },
    unused: [],
  },
  check: { own: { only: 'list', skip: 'list', rules: 'list', baseline: 'text', events: 'list' }, unused: [] },
  vars: { own: { name: 'text' }, unused: OF_QUERIES },
  apply: { own: { project: 'text' }, unused: [...OF_CONTENT, 'rolesPaths', 'samples'] },
  replay: { own: { ...JOB, project: 'text' }, unused: [...OF_CONTENT, 'rolesPaths', 'samples'] },
  index: { own: {}, unused: [...OF_CONTENT, 'samples'] },
  generate: {
    own: {
      missing: 'flag',
      modules: 'list',
      events: 'list',
      infraType: 'text',
      write: 'flag',
      external: 'flag',
      output: 'text',
    },
    unused: [...OF_CONTENT, 'rolesPaths'],
  },
  dataset: {
    own: {
      ...SAMPLES,
      sourceLicense: 'text',
      sourceDescription: 'text',
      repoName: 'text',
      repoUrl: 'text',
      configFile: 'text',
      profile: 'text',
      fix: 'text',
      skipAnsibleLint: 'flag',
      excludeFailing: 'flag',
      trust: 'flag',
    },
    unused: OF_QUERIES,
  },
  batch: {
    own: {
      ...SAMPLES,
      ...TAGS,
      dataset: 'flag',
      exempt: 'list',
      need: 'needs',
      ...RUN,
    },
    unused: [],
  },
  controller: {
    own: { ...RUN, host: 'text', export: 'list', images: 'paths', projects: 'paths' },
    unused: ['ref', 'subdir', 'submodules', 'from', 'exclude', 'inventories'],
  },
} satisfies Record<string, { own: Kinds; unused: readonly string[] }>;

export type Use = keyof typeof USES;

const FLAGS: Readonly<Record<string, string>> = {
  collectionsPaths: '--collections-path',
  rolesPaths: '--roles-path',
  inventories: '--inventory',
  images: '--image',
  excludeFailing: '--no-exclude',
  limits: 'A --max- flag',
};

const isText = (value: unknown): boolean => typeof value === 'string';
const isAmount = (value: unknown): boolean => (typeof value === 'number' || isText(value)) && Number(value) >= 0;

/** Any value is true or false, so a flag is never refused. Only custom rules are objects. */
const EXPECTED: Record<Kind, [isValid: (value: unknown, key: string) => boolean, remedy: string]> = {
  flag: [() => true, ''],
  text: [isText, 'text. Put its value in quotes'],
  list: [
    (value, key) => Array.isArray(value) && (key === 'rules' || value.every(isText)),
    'a list of text. Put its value in [ ]',
  ],
  number: [(value) => isAmount(value) && Number(value) > 0, 'a number above 0'],
  function: [(value) => typeof value === 'function', 'a function'],
  limits: [(value) => isObject(value) && givenIn(value).every(([, limit]) => isAmount(limit)), 'an object of numbers'],
  paths: [(value) => isObject(value) && Object.values(value).every(isText), 'an object that maps names to paths'],
  ids: [
    (value) => Array.isArray(value) && value.every((id) => Number.isSafeInteger(id) && id > 0),
    "a list of jobs' numbers",
  ],
  needs: [
    (value) => isObject(value) && Object.values(value).every(isNeedKind),
    `an object that maps modules to ${NEED_KINDS.join(', ')}`,
  ],
};

/**
 * Refuses a value that can't be used, and says which options will have no effect. Those are only warned of, since
 * programs have passed them without harm.
 */
export function checkOptions(use: Use, options: object, warn: Warn): void {
  if (!isObject(options)) throw new PlaygraphError('The options must be an object, such as { isolated: true }.');
  const { own, unused }: { own: Kinds; unused: readonly string[] } = USES[use];
  const kinds = new Map(Object.entries({ ...SHARED, ...own }));
  for (const [key, value] of givenIn(options)) {
    const kind = kinds.get(key);
    if (kind === undefined) warn(`${key} is no option of ${use}, and was ignored.${didYouMean(key, kinds.keys())}`);
    else if (!EXPECTED[kind][0](value, key)) throw new PlaygraphError(`The option ${key} takes ${EXPECTED[kind][1]}.`);
  }
  const limits = Object.keys(DEFAULT_LIMITS);
  for (const [key] of givenIn(options.limits ?? {}).filter(([name]) => !limits.includes(name)))
    warn(`${key} is no limit, and was ignored.${didYouMean(key, limits)}`);
  warnIgnored(options, unused, `on ${use}. Leave it out`, warn);
  if (!options.install) warnIgnored(options, ['cacheDir', 'refresh'], 'without --install', warn);
}

/** Says of each of these options that was given that it has no effect. */
export function warnIgnored(options: object, keys: readonly string[], when: string, warn: Warn): void {
  for (const [key, value] of givenIn(options)) {
    const isDefault =
      key === 'excludeFailing'
        ? value === true
        : value === false || (typeof value === 'object' && givenIn(value).length === 0);
    if (keys.includes(key) && !isDefault) warn(`${FLAGS[key] ?? `--${kebabCase(key)}`} has no effect ${when}.`);
  }
}

export function givenIn(options: unknown): [string, unknown][] {
  return Object.entries(options ?? {}).filter(([, value]) => value !== undefined && value !== null);
}
