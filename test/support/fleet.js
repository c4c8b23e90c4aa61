import { join } from 'node:path';
import { collection, folderOf, play } from './index.js';

/** A project with one covered task and `amount` uncovered ones. */
export const member = (amount) => ({
  ...collection('acme.cloud', { modules: ['vm', 'disk'], queries: ['acme.cloud.vm'] }),
  'site.yml': play('{name: Vm, acme.cloud.vm: }', ...Array(amount).fill('acme.cloud.disk:')),
});

/** A list of so many projects beside it. */
export function fleetList(size) {
  const names = Array.from({ length: size }, (_, index) => `repo${index}`);
  const files = names.flatMap((name, index) =>
    Object.entries(member(index)).map(([path, text]) => [join(name, path), text]),
  );
  return join(folderOf({ ...Object.fromEntries(files), 'list.txt': names.join('\n') }), 'list.txt');
}
