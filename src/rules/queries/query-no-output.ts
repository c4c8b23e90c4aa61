import { faultRule } from './fault-rule.js';

export default faultRule({
  id: 'query-no-output',
  description: "A query finds something in its module's result",
  remedy: 'Read the field that the module returns.',
});
