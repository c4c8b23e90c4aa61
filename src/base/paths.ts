import { dirname, relative, sep } from 'node:path';

/** Whether an absolute, normalised path is the folder or lies under it. */
export function isWithin(folder: string, path: string): boolean {
  return (
    path.startsWith(folder) && (path.length === folder.length || path[folder.length] === sep || folder.endsWith(sep))
  );
}

/** A relative path with `/` on every platform. */
export function posixRelative(folder: string, path: string): string {
  const under = isWithin(folder, path) && !folder.endsWith(sep);
  const result = under ? path.slice(folder.length + 1) : relative(folder, path);
  return (sep === '/' ? result : result.replaceAll(sep, '/')) || '.';
}

/** The folder, then each one above it, as far as `top` or the file system's root. */
export function* upwards(folder: string, top?: string): Generator<string> {
  for (let current = folder; ; current = dirname(current)) {
    yield current;
    if (current === top || current === dirname(current)) return;
  }
}

/** `join` for a normalised folder and one entry's name, at a fraction of its cost. */
export function childOf(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}
