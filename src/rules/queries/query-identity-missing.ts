import { probeRule } from './probe-rule.js';

export default probeRule({
  id: 'query-identity-missing',
  description: 'A record has canonical_facts',
  kinds: ['query-identity-missing'],
  remedy: "Put the resource's stable identifier in canonical_facts.",
});
