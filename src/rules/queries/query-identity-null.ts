import { faultRule } from './fault-rule.js';

export default faultRule({
  id: 'query-identity-null',
  description: 'Nothing in canonical_facts is null',
  remedy: 'Keep only fields that every resource has.',
});
