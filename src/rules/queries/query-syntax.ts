import { behaviourRule } from './behaviour.js';

export default behaviourRule({
  id: 'query-syntax',
  description: 'A query compiles',
  kinds: ['query-syntax'],
  remedy: 'Mend the program.',
});
