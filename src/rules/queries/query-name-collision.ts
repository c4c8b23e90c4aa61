import { probeRule } from './probe-rule.js';
import { reportSharedNames } from './shared-names.js';

export default probeRule({
  id: 'query-name-collision',
  description: 'Different nodes have different names, of at most 255 characters',
  kinds: ['query-name-collision', 'query-name-too-long'],
  also: reportSharedNames,
  remedy: 'Build the name from the identifier.',
});
