import { dirname, join, resolve } from 'node:path';
import type { Severity } from '../base/diagnostics.js';
import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import { isWithin } from '../base/paths.js';
import { isNeedKind, NEED_KINDS, type NeedKind } from '../catalog/modules/need/judge.js';
import type { Files } from '../source/files.js';
import type { Source } from '../source/open.js';
import { readYaml } from '../yaml/parse.js';
import { asList, asText, Mapping, type Value } from '../yaml/values.js';
import { PROVIDED_KINDS, type Provided } from './provided.js';

const KEYS = [
  'exempt',
  'need',
  'exclude',
  'collections-path',
  'roles-path',
  'external-queries',
  'index',
  'samples',
  'device-types',
  'download-hosts',
  'rules',
  'only',
  'skip',
  'severity',
  'ansible-core',
  'provided',
] as const;
type Key = (typeof KEYS)[number];

/** What `.playgraph.yml` says. Its paths are absolute. */
export interface Config {
  readonly exempt?: readonly string[];
  readonly need?: Readonly<Record<string, NeedKind>>;
  readonly exclude?: readonly string[];
  readonly collectionsPaths?: readonly string[];
  readonly rolesPaths?: readonly string[];
  readonly externalQueries?: readonly string[];
  readonly index?: string;
  readonly downloadHosts?: readonly string[];
  /** Custom rules, and the folder that they are named from. `isTrusted` only if the user named the config. */
  readonly rules?: { readonly names: readonly string[]; readonly path: string; readonly isTrusted: boolean };
  readonly only?: readonly string[];
  readonly skip?: readonly string[];
  readonly severity?: ReadonlyMap<string, Severity>;
  readonly samples?: string;
  /** Values of `device_type` to accept beside the taxonomy's. */
  readonly deviceTypes?: readonly string[];
  readonly ansibleCore?: string;
  readonly provided?: Provided;
  /** The paths that were dropped because they lead out of a fetched source. */
  readonly outside?: readonly { path: string; line: number; written: string }[];
}

/** A config that can't be understood stops the scan: going on without it would give other figures in silence. */
export function readConfig(files: Files, source: Source, given: string | undefined): Config {
  const standard = ['.playgraph.yml', '.playgraph.yaml'].map((name) => join(source.home, name));
  const path = given === undefined ? standard.find((each) => files.kind(each)) : resolve(given);
  if (path === undefined) return {};
  const refuse = (line: number | null, message: string): never => {
    throw new PlaygraphError(`${given ?? '.playgraph.yml'}${line === null ? '' : `:${line}`}: ${message}`);
  };

  const { value, text, problems } = readYaml(files, path);
  const error = problems.find(({ severity }) => severity === 'error');
  if (error) refuse(error.line, error.message);
  if (value === null) return {};
  if (!(value instanceof Mapping)) return refuse(1, `The config must be a mapping with keys such as ${KEYS[0]}.`);
  for (const [key, , line] of value.located()) {
    if (KEYS.some((known) => known === key)) continue;
    const mocked = /^mock[-_](modules|roles)$/.exec(key)?.[1];
    if (mocked) refuse(line, `${key} is not a setting. List them under provided: ${mocked}:.`);
    refuse(line, `${key} is not a setting.${didYouMean(key, KEYS) || ` Use ${KEYS.join(', ')}.`}`);
  }

  const list = (key: Key): string[] | undefined =>
    value.has(key)
      ? asList(value.get(key)).map(
          (item) => asText(item) || refuse(value.lineOf(key), `${key} must be a list of text.`),
        )
      : undefined;
  const outside: { path: string; line: number; written: string }[] = [];
  const boundary = given === undefined ? source.boundary : undefined;
  const paths = (key: Key): string[] | undefined =>
    list(key)?.flatMap((written) => {
      const target = resolve(dirname(path), written);
      if (boundary === undefined || isWithin(boundary, target)) return target;
      outside.push({ path, line: value.lineOf(key), written });
      return [];
    });
  const levels = value.get('severity') ?? new Mapping();
  if (!(levels instanceof Mapping))
    return refuse(value.lineOf('severity'), 'severity must map rule ids to error, warning or info.');
  const severities = [...levels.located()].map(([id, level, line]): [string, Severity] =>
    level === 'error' || level === 'warning' || level === 'info'
      ? [id, level]
      : refuse(line, `The severity of ${id} must be error, warning or info.`),
  );
  const kinds = value.get('need') ?? new Mapping();
  if (!(kinds instanceof Mapping))
    return refuse(value.lineOf('need'), `need must map modules to ${NEED_KINDS.join(', ')}.`);
  const needs = [...kinds.located()].map(([module, kind, line]): [string, NeedKind] =>
    isNeedKind(kind) ? [module, kind] : refuse(line, `The need of ${module} must be one of ${NEED_KINDS.join(', ')}.`),
  );
  // YAML reads 2.20 as the number 2.2, so a bare release is taken from the text.
  const release =
    typeof value.get('ansible-core') === 'number'
      ? /ansible-core["']?\s*:\s*([\d.]+)/.exec(text.replace(/#.*/g, ''))?.[1]
      : undefined;
  return {
    exempt: list('exempt'),
    need: Object.fromEntries(needs),
    exclude: list('exclude'),
    collectionsPaths: paths('collections-path'),
    rolesPaths: paths('roles-path'),
    externalQueries: paths('external-queries'),
    index: paths('index')?.[0],
    samples: paths('samples')?.[0],
    deviceTypes: list('device-types'),
    downloadHosts: list('download-hosts'),
    rules: value.has('rules') ? { names: list('rules') ?? [], path, isTrusted: given !== undefined } : undefined,
    only: list('only'),
    skip: list('skip'),
    severity: new Map(severities),
    outside,
    ansibleCore: release ?? list('ansible-core')?.[0],
    provided: readProvided(value.get('provided'), value.lineOf('provided'), refuse),
  };
}

function readProvided(
  value: Value | undefined,
  line: number,
  refuse: (line: number, message: string) => never,
): Provided | undefined {
  if (value === undefined || value === null) return undefined;
  const kinds = PROVIDED_KINDS.join(', ');
  if (!(value instanceof Mapping)) return refuse(line, `provided must map ${kinds} to lists of names.`);
  return Object.fromEntries(
    [...value.located()].map(([kind, names, at]) => {
      if (!PROVIDED_KINDS.some((known) => known === kind))
        refuse(at, `provided has no ${kind}.${didYouMean(kind, PROVIDED_KINDS) || ` Use ${kinds}.`}`);
      return [kind, asList(names).map((name) => asText(name) || refuse(at, `${kind} must be a list of text.`))];
    }),
  );
}
