import { faultRule } from './fault-rule.js';

export default faultRule({
  id: 'query-facts-missing',
  description: 'Each record has facts',
  remedy: 'Add facts with a device_type.',
});
