import { causeOf, PlaygraphError } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import { Budget, UnreadForm, type Visitor } from './entry.js';
import { archiveKindOf } from './kind.js';

/** Shows each entry of an archive to a visitor. Image tools may leave a layer's end marker out. */
export async function readArchive(
  path: string,
  shown: string,
  limits: Limits,
  visit: Visitor,
  isLayer = false,
): Promise<void> {
  // A zip that unpacks itself starts with a program.
  const kind = archiveKindOf(path) ?? (/\.zip$/i.test(path) ? 'zip' : 'tar');
  const budget = new Budget(shown, limits);
  try {
    if (kind === 'zip') return await (await import('./zip.js')).readZip(path, budget, visit);
    const isClosed = await (await import('./tar.js')).readTar(path, kind, budget, visit, isLayer);
    if (!isClosed && !isLayer) throw new Error('it ends too early');
  } catch (error) {
    if (error instanceof PlaygraphError) throw error;
    if (error instanceof UnreadForm) {
      const remedy = isLayer ? 'Save the image again with gzip layers' : 'Unpack it, and give the folder';
      throw new PlaygraphError(`${shown} ${error.message}, which playgraph does not read. ${remedy}.`);
    }
    if (error instanceof Error && 'syscall' in error)
      throw new PlaygraphError(`Can't unpack ${shown}: ${causeOf(error)}.`);
    const cause = causeOf(error).replace(/^TAR_\w+: |\.$/g, '');
    throw new PlaygraphError(
      `${shown} is truncated, damaged or not an archive (${cause}). Download or build it again.`,
    );
  }
}
