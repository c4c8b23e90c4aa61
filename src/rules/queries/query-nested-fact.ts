import { faultRule } from './fault-rule.js';

export default faultRule({
  id: 'query-nested-fact',
  description: 'No value in facts or canonical_facts is an object or a list',
  remedy: 'Leave it out, or make a text of it with tojson. playgraph cover does that, and keeps the names.',
});
