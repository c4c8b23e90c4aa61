import { behaviourRule } from './behaviour.js';

export default behaviourRule({
  id: 'query-not-object',
  description: 'A query gives only objects',
  kinds: ['query-not-object'],
  remedy: 'Give one object for each resource, and empty where there is none.',
});
