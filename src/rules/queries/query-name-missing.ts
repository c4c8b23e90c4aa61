import { probeRule } from './probe-rule.js';

export default probeRule({
  id: 'query-name-missing',
  description: 'A record has a name',
  kinds: ['query-name-missing'],
  remedy: 'Give name a value that every resource has, such as its id.',
});
