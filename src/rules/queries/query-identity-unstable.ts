import { snakeCase } from '../../queries/device-types.js';
import { deviceTypesOf, identityOf, isIdentifier, type IdentityPart } from '../../queries/probe/identity.js';
import { defineRule } from '../define-rule.js';

const CHANGES =
  /(^|_)(stat(e|us)|powerstate|tags?|tagging|labels?|description|display_name|size|count|version|updated|modified|health|enabled|changed|ip|ipv[46]|etag)(_|$)/;
/** These identify some resources, but change on one that has a real identifier. */
const MAY_CHANGE = /(^|_)(name|host|hostname|esxi|address|folder|path)$/;

/** Where a virtual machine or a container runs is not what it is. */
const PLACEMENT = /(^|_)(host|hypervisor|esxi)(_?name)?$/;

export default defineRule({
  id: 'query-identity-unstable',
  description: 'canonical_facts holds only what never changes',
  severity: 'warning',
  tags: ['queries'],
  on: ['query'],
  inspect(context, { probes }) {
    const first = probes.find(({ probe }) => identityOf(probe).length > 0);
    const parts = first ? identityOf(first.probe).filter(({ constant }) => constant === undefined) : [];
    const words = ({ key, fields }: IdentityPart): string[] => [key, ...fields.slice(-1)].map(snakeCase);
    const isId = (part: IdentityPart): boolean => words(part).every(isIdentifier);
    const hasId = parts.some(isId);
    const canMove = first && /^(virtual_machine|container)$/.test(deviceTypesOf(first.probe)[0] ?? '');
    const changes = (word: string): boolean | undefined =>
      CHANGES.test(word) ||
      (hasId && MAY_CHANGE.test(word)) ||
      (canMove && PLACEMENT.test(word) && word !== 'hostname');
    const unstable = parts.filter((part) => !isId(part) && words(part).some(changes));
    const optional = parts.filter((part) => part.hasFallback && !unstable.includes(part)).map(({ key }) => key);
    if (optional.length > 0)
      context.report(
        `canonical_facts gives ${optional.join(', ')} a fallback. A resource then has two identities, as its results have that field or lack it. Move that to facts, or skip such results.`,
        { details: { keys: optional } },
      );
    if (unstable.length === 0) return;
    const keys = unstable.map(({ key }) => key);
    context.report(
      `canonical_facts holds ${unstable.map(({ key, fields }) => (isIdentifier(key) ? `.${fields.at(-1)}` : key)).join(', ')}, which can change; the resource is then counted twice. Move that to facts.`,
      { details: { keys } },
    );
  },
});
