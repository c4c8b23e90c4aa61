// What is declared becomes the commands of ansible-galaxy, which runs outside the project.
import { statSync } from 'node:fs';
import { basename, isAbsolute, normalize, resolve } from 'node:path';
import { PlaygraphError } from '../../base/errors.js';
import type { JsonObject } from '../../base/json.js';
import { groupBy } from '../../base/maps.js';
import { posixRelative } from '../../base/paths.js';
import type { DeclaredRequirement } from '../../content/requirements.js';
import { looksLikeUrl } from '../../source/git-url.js';
import { PLACE_KEYS } from './requirement-places.js';
import { digestOfPath } from './requirement-state.js';

/** A requirement whose `entry` has absolute paths. */
export interface Wanted extends DeclaredRequirement {
  /** The entry as it counts in the cache, where a path stands for its content. */
  readonly identity: JsonObject;
}

/** One command. */
export interface Step {
  readonly type: DeclaredRequirement['type'];
  /** The requirements file, from the project's root. */
  readonly label: string;
  readonly wanted: readonly Wanted[];
}

export function stepsOf(declared: readonly DeclaredRequirement[], home: string, cache: string): Step[] {
  return [...groupBy(declared, ({ list }) => list)].flatMap(([list, ofList]) =>
    [...groupBy(ofList, ({ type }) => type)].map(([type, ofType]) => ({
      type,
      label: posixRelative(home, list),
      wanted: ofType.map((each) => (type === 'role' ? wantedRole : wantedCollection)(each, home, cache)),
    })),
  );
}

const kindAt = (path: string): 'file' | 'folder' | undefined => {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
};

const identityOf = (path: string, cache: string): string[] => [basename(path), digestOfPath(path, cache)];

function wantedCollection(declared: DeclaredRequirement, home: string, cache: string): Wanted {
  const written = declared.entry;
  const [entry, identity] = [{ ...written }, { ...written }];
  for (const key of PLACE_KEYS) {
    const value = written[key];
    if (typeof value !== 'string' || looksLikeUrl(value)) continue;
    const isPath = /\/|\.tar\.gz$/.test(value) || written.type === 'dir' || written.type === 'subdirs';
    const path = resolve(home, value);
    if (!isPath || !kindAt(path)) continue;
    entry[key] = path;
    identity[key] = identityOf(path, cache);
  }
  return { ...declared, entry, identity };
}

/** A role's name is its folder, and is taken from its `src` as that was written. So only the `src` becomes absolute. */
function wantedRole(declared: DeclaredRequirement, home: string, cache: string): Wanted {
  const written = declared.entry;
  const name = typeof written.role === 'string' ? written.role : declared.name;
  // Older releases of ansible-galaxy would write there.
  if (isAbsolute(name) || /^\.\.?([/\\]|$)/.test(normalize(name)))
    throw new PlaygraphError(
      `The role ${name} would be installed outside the roles folder. Give it a plain name in ${posixRelative(home, declared.path)}:${declared.line}.`,
    );
  const src = typeof written.src === 'string' ? written.src : name;
  const path = resolve(home, src);
  if (looksLikeUrl(src) || kindAt(path) !== (written.scm ? 'folder' : 'file'))
    return { ...declared, identity: written };
  return {
    ...declared,
    // With the key `role`, ansible-galaxy does not take a + in the project's own path for the one of `git+`.
    entry: { ...written, name, role: name, src: path },
    identity: { ...written, src: identityOf(path, cache), name },
  };
}
