import { probeRule } from './probe-rule.js';

export default probeRule({
  id: 'query-identity-null',
  description: 'Nothing in canonical_facts is null',
  kinds: ['query-identity-null'],
  remedy: 'Keep only fields that every resource has.',
});
