import { cpSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGED } from './ansible.js';
import { copyOf, fixture, folderOf, must, queryFile } from './index.js';

/**
 * Moves the collections of a copy of the estate into an image that umoci writes, with ansible-core's version under
 * `libFolder`. The second layer deletes a query file that the first one has.
 */
export function estateImage(libFolder) {
  const [project, work] = [copyOf(fixture('estate')), folderOf()];
  const [image, root] = [`${work}/layout:ee`, join(work, 'bundle/rootfs')];
  const addLayer = (change) => {
    must('umoci', ['unpack', '--rootless', '--image', image, join(work, 'bundle')]);
    change();
    must('umoci', ['repack', '--image', image, join(work, 'bundle')]);
    rmSync(join(work, 'bundle'), { recursive: true });
  };
  const stale = join(root, 'usr/share/ansible/collections/ansible_collections/acme/db/extensions/audit');
  must('umoci', ['init', '--layout', join(work, 'layout')]);
  must('umoci', ['new', '--image', image]);
  addLayer(() => {
    cpSync(join(project, 'collections'), join(root, 'usr/share/ansible/collections'), { recursive: true });
    cpSync(
      join(PACKAGED, '../ansible/release.py'),
      join(root, libFolder, 'python3.11/site-packages/ansible/release.py'),
    );
    mkdirSync(stale, { recursive: true });
    writeFileSync(join(stale, 'event_query.yml'), queryFile(['acme.db.cluster']));
  });
  addLayer(() => rmSync(stale, { recursive: true }));
  renameSync(join(project, 'collections'), join(work, 'away'));
  return { project, work, image };
}
