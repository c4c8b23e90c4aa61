import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isObject, type JsonObject } from '../../base/json.js';
import type { Limits } from '../../base/limits.js';
import { isWithin } from '../../base/paths.js';
import { Files } from '../../source/files.js';
import { looksLikeUrl } from '../../source/git-url.js';
import { readYaml } from '../../yaml/parse.js';
import { asList, asMapping, dig, toExactJson, type Value } from '../../yaml/values.js';

/** The keys of a requirement that can say where it comes from. */
export const PLACE_KEYS = ['name', 'src', 'source', 'role'];

/** The file or folder of this machine that a requirement names, if ansible-galaxy would read one. */
export function localPathOf(written: string, base: string): string | undefined {
  const text = written.replace(/^\w+\+(?=[/.~]|file:)/, '');
  if (looksLikeUrl(text) && !/^file:/i.test(text)) return undefined;
  // A git requirement may end in a folder within it, and a version.
  return [text, text.replace(/[#,].*/s, '')]
    .map((each) => resolve(base, pathIn(each).replace(/^~(?=\/|$)/, process.env.HOME ?? '~')))
    .find((path) => existsSync(path));
}

function pathIn(text: string): string {
  try {
    return /^file:/i.test(text) ? fileURLToPath(text.replace(/^file:\/\/[^/]*/i, 'file://')) : text;
  } catch {
    return text;
  }
}

/** The first place outside a fetched source that a requirement names. */
export function placeOutside(entry: JsonObject, base: string, boundary: string): string | undefined {
  return PLACE_KEYS.map((key) => entry[key]).find((value): value is string => {
    if (typeof value !== 'string') return false;
    const path = localPathOf(value, base);
    // Whether such a path exists is none of the source's business.
    const isPath = /^(\w+\+)?(file:|[/~$]|\.\.[/\\])/i.test(value);
    return path === undefined ? isPath : !isWithin(boundary, realpathSync(path));
  });
}

/** What the installed collections and roles asked for in turn. ansible-galaxy has fetched that too. */
export function dependenciesIn(result: string, limits: Limits): JsonObject[] {
  const files = new Files(limits);
  const subfolders = (folder: string): string[] => files.names(folder).map((name) => join(folder, name));
  const read = (...parts: string[]): Value | undefined => readYaml(files, join(...parts)).value;
  const ofCollections = subfolders(join(result, 'collections', 'ansible_collections'))
    .flatMap(subfolders)
    .flatMap((folder) => [
      ...(asMapping(dig(read(folder, 'MANIFEST.json'), 'collection_info', 'dependencies'))?.keys() ?? []),
    ]);
  // A role's name may have slashes, so it can lie at any depth.
  const roles = files
    .under(join(result, 'roles'))
    .flatMap((path) => (basename(path) === '.galaxy_install_info' ? dirname(dirname(path)) : []));
  const ofRoles = roles.flatMap((role) =>
    ['yml', 'yaml'].flatMap((extension) => [
      ...asList(dig(read(role, 'meta', `main.${extension}`), 'dependencies')),
      ...asList(read(role, 'meta', `requirements.${extension}`)),
    ]),
  );
  return [...ofCollections, ...ofRoles].map(toExactJson).map((each) => (isObject(each) ? each : { name: each }));
}
