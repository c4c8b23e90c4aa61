import { isValidKey } from '../../awx/query-file.js';
import { didYouMean } from '../../base/did-you-mean.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { isCorePrefix } from '../../catalog/resolve-module.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-key-unknown',
  description: 'A key names a module that exists',
  severity: 'error',
  on: ['query'],
  inspect(context, { entry: { key, file }, home, resolution }) {
    const [collection, name] = splitFqcn(key);
    if (!isValidKey(key) || isCorePrefix(collection)) return;
    if (!home) {
      const isForeign = file.collection !== '' && file.collection !== collection;
      const hint = isForeign ? ` This file is for ${file.collection}.` : '';
      const message = `Not proven, because ${collection} is not installed in a version that this file applies to.${hint} Give it with --collections-path.`;
      return context.report(message, { severity: isForeign ? 'warning' : 'info', details: { proven: false } });
    }
    // A broken meta/runtime.yml hides every module, and is reported once at its own place.
    if (!resolution?.failure || resolution.routingFault || resolution.redirects.length > 0) return;
    const what =
      resolution.failure === 'module-removed' ? `${key} has been removed` : `${collection} has no module ${name}`;
    context.report(
      `${what}, so the query never runs.${didYouMean(name, home.pluginNames('modules')) || ' Rename or delete the key.'}`,
    );
  },
});
