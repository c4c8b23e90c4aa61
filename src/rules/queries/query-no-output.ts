import { probeRule } from './probe-rule.js';

export default probeRule({
  id: 'query-no-output',
  description: "A query finds something in its module's result",
  kinds: ['query-no-output'],
  remedy: 'Read the field that the module returns.',
});
