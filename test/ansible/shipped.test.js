// The shipped data against the collections of the current ansible package.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fitsGlob } from '../../src/queries/shipped/read-shipped.js';
import { PACKAGE, PACKAGED } from '../support/ansible.js';
import { SHIPPED } from '../support/shipped.js';

const modulesIn = (root, collection) => {
  const folder = join(root, ...collection.split('.'), 'plugins/modules');
  return existsSync(folder) ? readdirSync(folder).map((name) => name.replace(/\.\w+$/, '')) : [];
};

test.each(SHIPPED.filter(([collection]) => modulesIn(PACKAGE.collections, collection).length > 1))(
  'each pattern of %s fits a module of it',
  (collection, file) => {
    const modules = [PACKAGE.collections, PACKAGED].flatMap((root) => modulesIn(root, collection));
    const lists = [file.queries, file.devices, file.unnamed, file['no-node']].flatMap((list = []) => list);
    const patterns = lists.flatMap((entry) => entry.modules).filter((name) => name.includes('*'));
    expect(patterns.filter((glob) => !modules.some((name) => fitsGlob(glob, name)))).toEqual([]);
  },
);
