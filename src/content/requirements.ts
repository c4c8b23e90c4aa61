import { join } from 'node:path';
import { asList, asMapping, asText, dig, Sequence, type Value } from '../yaml/values.js';
import type { ContentStore } from './store.js';

/** A collection or role that the project declares. */
export interface Requirement {
  readonly type: 'collection' | 'role';
  readonly name: string;
  readonly version: string | null;
  readonly file: string;
  readonly line: number;
}

/** The folder name that ansible-galaxy gives a role from a URL or a `source,version,name` string. */
export function roleNameFromSource(source: string): string {
  const [location = '', , name] = source.split(',');
  if (name || !/:\/\/|@/.test(location)) return (name ?? location).trim();
  return (location.replace(/\/+$/, '').split(/[/:]/).at(-1) ?? '').replace(/\.(git|tar\.gz)$/, '');
}

export function readRequirements(store: ContentStore): Requirement[] {
  const { workspace } = store;
  const paths = ['', 'collections', 'roles']
    .flatMap((folder) =>
      ['yml', 'yaml'].map((extension) => join(workspace.source.home, folder, `requirements.${extension}`)),
    )
    .filter((path) => workspace.files.isFile(path));
  return paths.flatMap((path) => {
    const { value } = store.document(path);
    const read = (type: Requirement['type'], list: Value | undefined): Requirement[] =>
      asList(list).map((item, index) => ({
        type,
        name: asText(dig(item, 'name')) ?? roleNameFromSource(asText(asMapping(item)?.get('src') ?? item) ?? ''),
        version: asText(dig(item, 'version')) ?? null,
        file: workspace.label(path),
        line: (list instanceof Sequence ? list.lines[index] : undefined) ?? 1,
      }));
    if (value instanceof Sequence) return read('role', value);
    return [...read('collection', dig(value, 'collections')), ...read('role', dig(value, 'roles'))];
  });
}
