import { snakeCase } from '../../queries/device-types.js';
import { outlineOf } from '../../queries/jq-outline.js';
import { identityOf, isIdentifier } from '../../queries/probe/identity.js';
import { defineRule } from '../define-rule.js';

const DISPLAY_NAME = /^(\w*_)?(name|label|title|description)$/;
/** These name one thing within their whole system. */
const FULL_NAME = /^(distinguished|qualified|full|dns)_name$/;

export default defineRule({
  id: 'query-name-unstable',
  description: 'A name is made of the identifier, not of a display name',
  severity: 'warning',
  tags: ['queries'],
  on: ['query'],
  inspect(context, { probes: [first] }) {
    const name = first?.probe.outline.literal?.get('name');
    if (!first || !name || !identityOf(first.probe).some(({ key, fields }) => [key, ...fields].some(isIdentifier)))
      return;
    // What follows `//` is used only when there is no display name.
    const fields = outlineOf(name.source.split('//')[0] ?? '').fields;
    const shown = fields.find((field) => DISPLAY_NAME.test(snakeCase(field)) && !FULL_NAME.test(snakeCase(field)));
    if (
      !shown ||
      fields.some(isIdentifier) ||
      name.source
        .split('//')[0]
        ?.replace(/\$\w+\./g, '')
        .includes('$')
    )
      return;
    context.report(
      `The name is .${shown}, which resources can share and users can change. Two with one name lose the whole job, and a renamed one is counted twice. Build the name from the identifier.`,
      { details: { field: shown } },
    );
  },
});
