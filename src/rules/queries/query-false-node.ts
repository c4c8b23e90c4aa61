import { faultRule } from './fault-rule.js';

export default faultRule({
  id: 'query-false-node',
  description: 'A query gives no node where there is no resource',
  remedy: 'Give a record only if the identifier is there and is not empty.',
});
