import { basename, join, resolve } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import type { Files } from '../../source/files.js';
import { readYaml } from '../../yaml/parse.js';
import { asList, asMapping, dig, Mapping, type Value } from '../../yaml/values.js';

/** A variable of the configuration as code, as one file defines it. */
export interface ExportedVariable {
  readonly name: string;
  readonly value: Value;
  /** The file as the user would name it. */
  readonly file: string;
  readonly line: number;
}

/** Content that is installed beside a configuration has examples of its own. */
const NOT_CONFIGURATION = /^(\..*|roles|ansible_collections|node_modules)$/;
const MAY_BE_VARIABLES = /\.(ya?ml|json)$|(group|host)_vars\/([^/]+\/)*[^./]+$/;

/** The top-level variables of some files and folders, and those of their plays. What can't be read is told to `note`. */
export function readExportFiles(
  paths: readonly string[],
  files: Files,
  note: (message: string) => void,
): ExportedVariable[] {
  const seen = new Set<string>();
  const read = (file: string, isGiven: boolean): ExportedVariable[] => {
    const path = files.realPath(resolve(file));
    if (seen.has(path)) return [];
    seen.add(path);
    if (files.isFolder(path))
      return files.names(path).flatMap((name) => (NOT_CONFIGURATION.test(name) ? [] : read(join(file, name), false)));
    if (!isGiven && (!MAY_BE_VARIABLES.test(path) || basename(path) === 'package-lock.json')) return [];
    const { value, problems } = readYaml(files, path);
    if (value === undefined) {
      const [cause] = problems.filter(({ severity }) => severity === 'error').concat(problems);
      const message = `${file}${cause?.line ? `:${cause.line}` : ''}: ${cause?.message}`;
      if (isGiven && paths.length === 1) throw new PlaygraphError(message);
      note(`${message} Whatever it defines is missing.`);
    }
    const mappings =
      value instanceof Mapping
        ? [value]
        : asList(value).flatMap((play) => (dig(play, 'hosts') ? (asMapping(dig(play, 'vars')) ?? []) : []));
    return mappings.flatMap((mapping) =>
      Array.from(mapping.located(), ([name, each, line]) => ({ name, value: each, file, line })),
    );
  };
  for (const path of paths)
    if (!files.kind(resolve(path)))
      throw new PlaygraphError(
        `--export ${path} was not found. Give what awx export wrote, or a file or folder of variables.`,
      );
  return paths.flatMap((path) => read(path, true));
}
