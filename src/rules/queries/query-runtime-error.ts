import { faultRule } from './fault-rule.js';

export default faultRule({
  id: 'query-runtime-error',
  description: "A query runs on its module's results without raising or hanging",
  remedy: 'Check the types, and iterate with []? where a list may be missing.',
});
