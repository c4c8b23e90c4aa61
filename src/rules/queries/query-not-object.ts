import { probeRule } from './probe-rule.js';

export default probeRule({
  id: 'query-not-object',
  description: 'A query gives only objects',
  kinds: ['query-not-object'],
  remedy: 'Give one object for each resource, and empty where there is none.',
});
