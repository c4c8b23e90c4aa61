// What playgraph ships and depends on. The paths hold from dist/base and from the command's bundle in dist/cli.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export function packagePath(name: string): string {
  return join(ROOT, name);
}

export function packageText(name: string): string {
  return readFileSync(packagePath(name), 'utf8');
}

/** A dependency that is loaded on first use, for code that can't await. Most scans never need it. */
export function onDemand<T>(name: string): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= createRequire(import.meta.url)(name) as T);
}
