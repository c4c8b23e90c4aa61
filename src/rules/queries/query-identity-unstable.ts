import { identityOf, isIdentifier } from '../../queries/judge/identity.js';
import { unstablePartsOf } from '../../queries/judge/stability.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-identity-unstable',
  description: 'canonical_facts holds only what never changes',
  severity: 'warning',
  on: ['query'],
  inspect(context, { verdicts }) {
    const first = verdicts.find(({ verdict }) => identityOf(verdict).length > 0);
    if (!first) return;
    const unstable = unstablePartsOf(first.verdict);
    const optional = identityOf(first.verdict)
      .filter(({ key, hasFallback }) => hasFallback && !unstable.some((part) => part.key === key))
      .map(({ key }) => key);
    if (optional.length > 0)
      context.report(
        `canonical_facts gives ${optional.join(', ')} a fallback. One resource then has two identities: one when its result has the field, and another when it does not. Move the field to facts, or skip such results.`,
        { about: optional, details: { keys: optional } },
      );
    if (unstable.length === 0) return;
    const about = unstable.map(({ key, fields }) => (isIdentifier(key) ? `.${fields.at(-1)}` : key));
    const keys = unstable.map(({ key }) => key);
    // On some platforms, such as Azure, a name is part of the id and never changes.
    const message = about.every((part) => part === 'name')
      ? 'canonical_facts holds name. Whether that can change on this platform is unknown; if it does, the resource is counted twice. Move that to facts.'
      : `canonical_facts holds ${about.join(', ')}, which can change; the resource is then counted twice. Move that to facts.`;
    context.report(message, { about, details: { keys } });
  },
});
