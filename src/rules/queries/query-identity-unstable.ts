import { snakeCase } from '../../queries/device-types.js';
import { identityOf, type IdentityPart } from '../../queries/probe/identity.js';
import { defineRule } from '../define-rule.js';

const CHANGES =
  /(^|_)(stat(e|us)|powerstate|tags?|tagging|labels?|description|display_name|size|count|version|updated|modified|health|enabled|changed|ip|ipv[46]|etag)(_|$)/;
/** These identify some resources, but change on one that has a real identifier. */
const MAY_CHANGE = /(^|_)(name|host|hostname|esxi|address|folder|path)$/;

export default defineRule({
  id: 'query-identity-unstable',
  description: 'canonical_facts holds only what never changes',
  severity: 'warning',
  tags: ['queries'],
  on: ['query'],
  inspect(context, { probes: [first] }) {
    const parts = first ? identityOf(first.probe).filter(({ constant }) => constant === undefined) : [];
    const words = ({ key, fields }: IdentityPart): string[] => [key, ...fields.slice(-1)].map(snakeCase);
    const isId = (part: IdentityPart): boolean =>
      words(part).every((word) => /(^|_)(\w{0,2}id|arn|serial)$/.test(word));
    const hasId = parts.some(isId);
    const unstable = parts.filter(
      (part) => !isId(part) && words(part).some((word) => CHANGES.test(word) || (hasId && MAY_CHANGE.test(word))),
    );
    if (unstable.length === 0) return;
    const keys = unstable.map(({ key }) => key);
    context.report(
      `canonical_facts holds ${keys.join(', ')}, which can change; the resource is then counted twice. Move that to facts.`,
      { details: { keys } },
    );
  },
});
