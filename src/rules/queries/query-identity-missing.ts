import { behaviourRule } from './behaviour.js';

export default behaviourRule({
  id: 'query-identity-missing',
  description: 'A record has canonical_facts',
  kinds: ['query-identity-missing'],
  remedy: "Put the resource's stable identifier in canonical_facts.",
});
