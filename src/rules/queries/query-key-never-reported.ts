import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-key-never-reported',
  description: 'A key is the name that job events carry',
  severity: 'error',
  on: ['query'],
  inspect(context, { entry: { key }, resolution }) {
    const actual = resolution?.reportedAs ?? resolution?.module;
    if (!resolution || actual === key || (resolution.failure && resolution.redirects.length === 0)) return;
    const why = resolution.redirects.length > 0 ? `${key} is an old name` : `${key} runs through an action plugin`;
    context.report(
      `${why}: job events report the module as ${actual}, so the query never runs and AWX counts no node. Use that name as the key.`,
    );
  },
});
