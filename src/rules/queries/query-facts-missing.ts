import { probeRule } from './probe-rule.js';

export default probeRule({
  id: 'query-facts-missing',
  description: 'Each record has facts',
  kinds: ['query-facts-missing'],
  remedy: 'Add facts with a device_type.',
});
