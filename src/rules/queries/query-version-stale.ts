import { join } from 'node:path';
import { embeddedFileOf } from '../../awx/choose-query-file.js';
import { digestOfQueries, EMBEDDED_FILE } from '../../awx/query-file.js';
import { readManifest } from '../../catalog/collection.js';
import { NEEDS_NEW_VERSION } from '../../coverage/baseline.js';
import { isWrittenName, versionOfQueries } from '../../queries/written/identify.js';
import { historyOf } from '../../source/git-history.js';
import { parseYaml } from '../../yaml/parse.js';
import { asText, dig } from '../../yaml/values.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-version-stale',
  description: 'An edited query file comes with a new version of its collection',
  severity: 'warning',
  tags: ['queries'],
  on: ['queryfile'],
  inspect(context, { place: { path, origin, misplaced, collection } }, { project: { loader, workspace } }) {
    const home = join(path, '..', '..', '..');
    if (origin !== 'embedded' || misplaced || path !== embeddedFileOf(home) || !workspace.contains(path)) return;
    const version = asText(readManifest(loader, home)?.get('version'));
    if (isWrittenName(collection)) {
      if (version !== versionOfQueries(loader.document(path).text))
        context.report(
          `The version ${version} does not fit the queries' text, so a controller may go on with other queries. Run playgraph cover, which keeps your edit and renews the version.`,
          { severity: 'error' },
        );
      return;
    }
    // A version such as 2.0.0-dev0 says that it is still being written.
    if (version === undefined || /-dev/.test(version)) return;
    const manifest = workspace.files.isFile(join(home, 'MANIFEST.json')) ? 'MANIFEST.json' : 'galaxy.yml';
    const digest = digestOfQueries(loader.document(path).text);
    for (const {
      commit,
      texts: [about = '', queries],
    } of historyOf(home, [manifest, EMBEDDED_FILE.join('/')])) {
      const { value } = parseYaml(about);
      if (asText(dig(dig(value, 'collection_info') ?? value, 'version')) !== version) return;
      if (queries !== undefined && digestOfQueries(queries) !== digest)
        return context.report(
          `The queries differ from those of commit ${commit.slice(0, 10)}, and the version is still ${version}. ${NEEDS_NEW_VERSION}`,
        );
    }
  },
});
