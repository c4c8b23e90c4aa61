import { faultRule } from './fault-rule.js';

export default faultRule({
  id: 'query-syntax',
  description: 'A query compiles',
  remedy: 'Mend the program.',
});
