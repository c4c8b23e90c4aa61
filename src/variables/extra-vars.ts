import { join, resolve } from 'node:path';
import { PlaygraphError } from '../base/errors.js';
import { parseKeyValues } from '../content/key-value.js';
import type { ContentLoader } from '../content/loader.js';
import { parseYaml } from '../yaml/parse.js';
import { Mapping } from '../yaml/values.js';
import { variablesIn, type Variable } from './precedence.js';

/** Among the names of a job's unknown extra variables, this says that the names are not known either. */
export const ANY_VARIABLE = '*';

/** Reads what `-e` takes: `a=1 b=2`, a YAML or JSON mapping, or `@file`. A later one wins. */
export function readExtraVars(loader: ContentLoader, given: readonly string[]): Variable[] {
  return given.flatMap((text, index) => {
    const isFile = text.startsWith('@');
    const path = isFile ? resolve(text.slice(1)) : join(loader.workspace.source.root, '<extra-vars>');
    if (isFile || /^\s*[{[]/.test(text)) {
      const { value, problems } = isFile ? loader.document(path) : parseYaml(text);
      if (value instanceof Mapping) return variablesIn(value, path, 'extra-vars', isFile ? {} : { line: index + 1 });
      throw new PlaygraphError(
        `-e ${isFile ? text : `number ${index + 1}`}: ${problems[0]?.message ?? 'This is no mapping of variables.'}`,
      );
    }
    const pairs = parseKeyValues(text, false);
    if (pairs.has('_raw_params'))
      throw new PlaygraphError(`-e number ${index + 1} is not key=value, a mapping or @file.`);
    return [...pairs].map(([name, value]): Variable => ({ name, value, kind: 'extra-vars', path, line: index + 1 }));
  });
}
