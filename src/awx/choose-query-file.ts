import type { SemVer } from 'semver';
import { parseVersion } from '../catalog/versions.js';

/** The installed version's own file, else the highest with the same major that is not above it. */
export function chooseVersion<T extends { readonly version: string }>(
  installed: string | null,
  files: readonly T[],
): T | undefined {
  const wanted = installed === null || files.length === 0 ? undefined : parseVersion(installed);
  if (!wanted) return undefined;
  const exact = files.find(({ version }) => version === installed);
  if (exact) return exact;
  let best: { file: T; version: SemVer } | undefined;
  for (const file of files) {
    const version = parseVersion(file.version);
    if (version?.major !== wanted.major || version.compare(wanted) > 0) continue;
    if (!best || version.compare(best.version) > 0) best = { file, version };
  }
  return best?.file;
}
