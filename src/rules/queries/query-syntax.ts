import { probeRule } from './probe-rule.js';

export default probeRule({
  id: 'query-syntax',
  description: 'A query compiles',
  kinds: ['query-syntax'],
  remedy: 'Mend the program.',
});
