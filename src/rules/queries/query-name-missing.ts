import { faultRule } from './fault-rule.js';

export default faultRule({
  id: 'query-name-missing',
  description: 'A record has a name',
  remedy: 'Give name a value that every resource has, such as its id.',
});
