import { join } from 'node:path';
import { isRunAsItIs, listedManifestOf } from '../../catalog/listed-manifest.js';
import { NEEDS_NEW_VERSION } from '../../coverage/baseline.js';
import { isWrittenName, versionOfQueries } from '../../queries/written/identify.js';
import { frozenQueriesInWords } from '../../report/sentences/jobs.js';
import { defineRule } from '../define-rule.js';

export const SHALLOW =
  'This is a shallow clone, so the earlier queries could not be looked at. Fetch the history with git fetch --unshallow, or set fetch-depth: 0 in actions/checkout.';

export default defineRule({
  id: 'query-version-stale',
  description: 'An edited query file comes with a new version of its collection',
  severity: 'warning',
  on: ['queryfile'],
  inspect(context, { place: { path, collection }, releases }, { project: { loader } }) {
    if (!releases) return;
    const { version, edited, isCutShort } = releases;
    const home = join(path, '..', '..', '..');
    const listed = listedManifestOf(loader, home);
    // A checkout that lacks a key hears of it once a new version is meant to bring other queries.
    const matters = isRunAsItIs(home) || (listed.gap?.code === 'keys-missing' && (edited ?? releases.last));
    const frozen = matters && frozenQueriesInWords({ name: collection, listed });
    if (frozen) context.report(frozen, { about: ['no-version'] });
    if (isWrittenName(collection) && version !== versionOfQueries(loader.document(path).text))
      context.report(
        `The version ${version} was made for other queries than those in this file, so a controller may keep using the old ones. Run playgraph cover, which keeps your edit and renews the version.`,
        { severity: 'error' },
      );
    if (edited)
      context.report(
        `The queries differ from those of commit ${edited.commit.slice(0, 10)}, and the version is still ${version}. ${NEEDS_NEW_VERSION}`,
      );
    else if (isCutShort && !version?.includes('-dev')) context.skip(SHALLOW);
  },
});
