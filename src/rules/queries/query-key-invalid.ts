import { isValidKey } from '../../awx/query-file.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-key-invalid',
  description: "A key is a module's FQCN or its collection's wildcard",
  severity: 'error',
  on: ['query'],
  inspect(context, { entry: { key, file } }) {
    const collection = file.collection || 'namespace.collection';
    if (!isValidKey(key))
      context.report(
        `No job event can match this key, so AWX counts no node. Use ${collection}.<module> or ${collection}.*.`,
      );
  },
});
