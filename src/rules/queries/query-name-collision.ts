import { faultRule } from './fault-rule.js';
import { reportSharedNames } from './shared-names.js';

export default faultRule({
  id: 'query-name-collision',
  description: 'Different nodes have different names, of at most 255 characters',
  otherKind: 'query-name-too-long',
  also: reportSharedNames,
  remedy: 'Build the name from the identifier.',
});
