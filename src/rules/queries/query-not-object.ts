import { faultRule } from './fault-rule.js';

export default faultRule({
  id: 'query-not-object',
  description: 'A query gives only objects',
  remedy: 'Give one object for each resource, and empty where there is none.',
});
