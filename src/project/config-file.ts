import { dirname, join, resolve } from 'node:path';
import type { ErrorObject } from 'ajv';
import { suggest } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import { kebabCase } from '../base/limits.js';
import { isWithin } from '../base/paths.js';
import { DEVICE_TYPES } from '../base/device-types.js';
import { BUILT_IN } from '../catalog/built-in/read.js';
import type { Files } from '../source/files.js';
import type { Source } from '../source/open.js';
import { isImageReference } from '../source/registry/reference.js';
import { readYaml } from '../yaml/parse.js';
import { asBoolean, asList, asMapping, asText, Mapping, type Value } from '../yaml/values.js';
import { readAcceptances } from './acceptances.js';
import { longFlagOf, type Given } from './options/row.js';
import { CONFIG } from './options/table.js';
import { typeErrorOf, VALUE_TYPES, type Schema, type ValueType } from './options/value-types.js';

/** What `.playgraph.yml` says. Its paths are absolute. */
export interface Config extends Given<typeof CONFIG> {
  /** The file that was read, or the standard place if there is none. */
  readonly path: string;
  /** Whether the user named the file. Only then are its custom rules run, since they are code. */
  readonly isTrusted: boolean;
  /** The paths that were dropped because they lead out of a fetched source. */
  readonly outside: readonly { line: number; written: string }[];
}

const OPTION_OF_KEY = new Map(
  Object.entries(CONFIG).map(([option, row]) => [longFlagOf(row)?.slice(2) ?? kebabCase(option), { option, ...row }]),
);

/** A config that can't be understood stops the scan: going on without it would give other figures in silence. */
export function readConfig(files: Files, source: Source, given: string | undefined): Config {
  const standard = ['.playgraph.yml', '.playgraph.yaml'].map((name) => join(source.home, name));
  const path = given === undefined ? standard.find((each) => files.kind(each)) : resolve(given);
  if (path === undefined) return { path: join(source.home, '.playgraph.yml'), isTrusted: false, outside: [] };
  const refuse = (line: number | null, message: string): never => {
    throw new PlaygraphError(`${given ?? '.playgraph.yml'}${line === null ? '' : `:${line}`}: ${message}`);
  };

  const { value: root, text, problems } = readYaml(files, path);
  const error = problems.find(({ severity }) => severity === 'error');
  if (error) refuse(error.line, error.message);
  if (root !== null && !(root instanceof Mapping)) refuse(1, 'The config must be a mapping with keys such as need.');

  const outside: { line: number; written: string }[] = [];
  const boundary = given === undefined ? source.boundary : undefined;
  const absolute = (paths: readonly string[], line: number, mayNameImage = false): string[] =>
    paths.flatMap((written) => {
      // A registry lies outside every source.
      const isImage = mayNameImage && isImageReference(written);
      const target = isImage ? written : resolve(dirname(path), written);
      if (boundary === undefined || (!isImage && isWithin(boundary, target))) return target;
      outside.push({ line, written });
      return [];
    });

  const options: Record<string, unknown> = {};
  for (const [key, value, line] of asMapping(root)?.located() ?? []) {
    const { option, type } = OPTION_OF_KEY.get(key) ?? refuse(line, whyNoSetting(key));
    if (type === 'acceptances') {
      options[option] = readAcceptances(value, line, refuse);
      continue;
    }
    const data = dataOf(value, VALUE_TYPES[type][0]);
    if (data === undefined) continue;
    const typeError = typeErrorOf(type, data);
    if (typeError) refuse(...explain(typeError, key, type, value, line));
    if (type === 'paths') options[option] = absolute(data as string[], line, option === 'collectionsPaths');
    else if (type === 'path' && !(option === 'index' && data === BUILT_IN))
      options[option] = absolute([data as string], line)[0];
    else options[option] = data;
  }
  // YAML reads 2.20 as the number 2.2, so a release without quotes is taken from the text.
  if (typeof asMapping(root)?.get('ansible-core') === 'number')
    options.ansibleCore = /ansible-core["']?\s*:\s*([\d.]+)/.exec(text.replace(/#.*/g, ''))?.[1] ?? options.ansibleCore;
  // A misspelt type would leave its nodes uncounted in silence.
  const { count, deviceTypes = [] } = options as Partial<Config>;
  const known = [...DEVICE_TYPES, ...deviceTypes];
  const stray = count?.types?.find((type) => !known.includes(type) || !/^\w+$/.test(type));
  if (stray !== undefined)
    refuse(
      asMapping(asMapping(root)?.get('count'))?.lineOf('types') ?? null,
      `${stray} is not a known device type.${suggest(stray, known)} List a type of your own under device-types too.`,
    );
  return { ...options, path, isTrusted: given !== undefined, outside };
}

function whyNoSetting(key: string): string {
  const mocked = /^mock[-_](modules|roles)$/.exec(key)?.[1];
  if (mocked) return `${key} is not a setting. List them under provided: ${mocked}:.`;
  return `${key} is not a setting.${suggest(key, [...OPTION_OF_KEY.keys()])}`;
}

/**
 * A YAML value as the data that a schema checks. As in Ansible, one value stands for a list of it, and a number for its
 * text. What has the wrong shape becomes null, which no schema of the config takes.
 */
function dataOf(value: Value, { type, properties }: Schema): unknown {
  if (type === 'array') return asList(value).map((item) => asText(item) || null);
  if (type === 'boolean') return /^(true|false|yes|no)$/i.test(asText(value) ?? '') ? asBoolean(value) : null;
  if (value === null) return type === undefined ? null : undefined;
  if (type !== 'object' || !(value instanceof Mapping)) return asText(value) || null;
  return Object.fromEntries([...value].map(([key, item]) => [key, dataOf(item, properties?.[key] ?? {})]));
}

/** The line and the sentence for ajv's error in a setting. */
function explain(error: ErrorObject, key: string, type: ValueType, value: Value, line: number): [number, string] {
  const [{ properties = {} }, words] = VALUE_TYPES[type];
  const { additionalProperty, allowedValues } = error.params as {
    additionalProperty?: string;
    allowedValues?: string[];
  };
  // The path is a JSON Pointer, which escapes `/` and `~`.
  const name = additionalProperty ?? error.instancePath.split('/')[1]?.replaceAll('~1', '/').replaceAll('~0', '~');
  if (name === undefined || !(value instanceof Mapping)) return [line, `${key} must be ${words}.`];
  if (allowedValues) return [value.lineOf(name), `The ${key} of ${name} must be one of ${allowedValues.join(', ')}.`];
  if (additionalProperty === undefined)
    return [
      value.lineOf(name),
      `${name} must be ${properties[name]?.type === 'boolean' ? 'true or false' : 'a list of text'}.`,
    ];
  return [value.lineOf(name), `${name} is not a valid key under ${key}.${suggest(name, Object.keys(properties))}`];
}
