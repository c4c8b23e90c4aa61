import { faultRule } from './fault-rule.js';

export default faultRule({
  id: 'query-identity-shared',
  description: 'Each resource has an identity of its own',
  remedy: "Put the resource's own identifier in canonical_facts, and its kind too if two kinds are numbered alike.",
});
