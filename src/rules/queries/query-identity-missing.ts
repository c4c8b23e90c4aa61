import { faultRule } from './fault-rule.js';

export default faultRule({
  id: 'query-identity-missing',
  description: 'A record has canonical_facts',
  remedy: "Put the resource's stable identifier in canonical_facts.",
});
