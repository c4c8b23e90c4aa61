import { newSyntaxIn } from '../../queries/new-jq-syntax.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-needs-new-jq',
  description: 'A query also compiles in jq 1.7, which earlier releases of AWX embed',
  severity: 'warning',
  on: ['query'],
  inspect(context, { entry: { program }, verdicts: [first] }) {
    const isValid = first && !first.verdict.faults.some(({ kind }) => kind === 'query-syntax');
    const found = isValid && newSyntaxIn(program ?? '');
    if (found) context.report(`jq 1.7 can't compile ${found}. An AWX that embeds it loses the whole job's nodes.`);
  },
});
