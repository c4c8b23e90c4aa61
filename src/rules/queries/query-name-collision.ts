import { probeRule } from './probe-rule.js';

export default probeRule({
  id: 'query-name-collision',
  description: 'Different nodes have different names, of at most 255 characters',
  kinds: ['query-name-collision', 'query-name-too-long'],
  remedy: 'Build the name from the identifier.',
});
