import { probeRule } from './probe-rule.js';

export default probeRule({
  id: 'query-runtime-error',
  description: "A query runs on its module's results without raising or hanging",
  kinds: ['query-runtime-error'],
  remedy: 'Check the types, and iterate with []? where a list may be missing.',
});
