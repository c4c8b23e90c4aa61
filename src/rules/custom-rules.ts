import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SEVERITIES } from '../base/diagnostics.js';
import { causeOf, PlaygraphError } from '../base/errors.js';
import { noteRead } from '../base/reads.js';
import type { Config } from '../project/config-file.js';
import { BUILTIN_RULES } from './builtin.js';
import type { AnyRule } from './select.js';
import type { Rule } from './types.js';

/** The built-in rules, then those given, then those of a config that the user named. */
export async function loadRules(given: readonly (string | Rule)[], config: Config): Promise<AnyRule[]> {
  const rules: AnyRule[] = [...BUILTIN_RULES];
  const add = (rule: unknown, origin: string): void => {
    const { id, check, severity = 'warning', tags = [], needs = [] } = (rule ?? {}) as Partial<Rule>;
    const isValid =
      typeof id === 'string' &&
      typeof check === 'function' &&
      SEVERITIES.includes(severity) &&
      Array.isArray(tags) &&
      Array.isArray(needs);
    if (!isValid)
      throw new PlaygraphError(
        `${origin} is not a rule. Its default export must be {id, description, severity, tags, check}, or a list of those.`,
      );
    if (rules.some((other) => other.id === id && other !== rule))
      throw new PlaygraphError(`${origin} has the id ${id}, which another rule has. Rename one.`);
    if (!rules.includes(rule as Rule)) rules.push(rule as Rule);
  };
  const fromConfig = config.isTrusted ? (config.rules ?? []).map((name) => [name, dirname(config.path)] as const) : [];
  for (const [entry, base] of [...given.map((each) => [each, process.cwd()] as const), ...fromConfig]) {
    if (typeof entry !== 'string') add(entry, 'A rule that was passed');
    else for (const rule of await importAll(entry, base)) add(rule, entry);
  }
  return rules;
}

async function importAll(name: string, base: string): Promise<unknown[]> {
  try {
    const paths = modulesOf(name, base);
    for (const path of paths) noteRead('content', path);
    const modules = await Promise.all(
      paths.map((path) => import(pathToFileURL(path).href) as Promise<{ default?: unknown }>),
    );
    // A folder may hold helpers, which export no default.
    const found = modules.flatMap((module) => module.default ?? []);
    return found.length > 0 ? found : [undefined];
  } catch (error) {
    const isReadAsCommonJs = /token 'export'|import statement outside/.test(causeOf(error));
    const remedy = isReadAsCommonJs ? 'Name the file .mjs.' : 'Give a file, a folder or an installed npm package.';
    throw new PlaygraphError(`Can't load the rules ${name}: ${causeOf(error).split('\n')[0]}. ${remedy}`);
  }
}

function modulesOf(name: string, base: string): string[] {
  const path = resolve(base, name);
  if (existsSync(path)) {
    if (!statSync(path).isDirectory()) return [path];
    return readdirSync(path)
      .filter((file) => /(?<!\.(test|spec))\.[cm]?js$/.test(file))
      .sort()
      .map((file) => join(path, file));
  }
  const require = createRequire(join(base, 'index.js'));
  try {
    return [require.resolve(name)];
  } catch (error) {
    // `require` can't see an entry that a package exports only to `import`.
    const manifest = require.resolve
      .paths(name)
      ?.map((folder) => join(folder, name, 'package.json'))
      .find((each) => existsSync(each));
    if (!manifest) throw error;
    let entry = (JSON.parse(readFileSync(manifest, 'utf8')) as { exports?: unknown }).exports;
    while (typeof entry === 'object' && entry !== null)
      entry = ['.', 'import', 'default'].map((key) => (entry as Record<string, unknown>)[key]).find(Boolean);
    if (typeof entry !== 'string') throw error;
    return [join(dirname(manifest), entry)];
  }
}
