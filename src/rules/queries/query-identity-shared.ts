import { probeRule } from './probe-rule.js';

export default probeRule({
  id: 'query-identity-shared',
  description: 'Each item of a list has an identity of its own',
  kinds: ['query-identity-shared'],
  remedy: "Put the item's own identifier in canonical_facts.",
});
