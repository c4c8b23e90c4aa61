import { behaviourRule } from './behaviour.js';

export default behaviourRule({
  id: 'query-no-output',
  description: "A query finds something in its module's result",
  kinds: ['query-no-output'],
  remedy: 'Read the field that the module returns.',
});
