// ansible-lint takes any folder with a galaxy.yml for a collection that will be published, and has its own list of device
// types. The first lines of each written file keep it from failing a project that passed before.
import { unique } from '../../base/maps.js';

const NOQA = '# noqa: ';
const NO_YAMLLINT = '# yamllint disable\n';

/** ansible-lint reports these findings on line 1, so only a comment on that line turns them off. */
export function withLintHeader(text: string, skipped: readonly string[]): string {
  const [first = ''] = text.startsWith(NOQA) ? text.split('\n') : [];
  const rules = unique([...first.slice(NOQA.length).split(' '), ...skipped]).filter(Boolean);
  const rest = first === '' ? text : text.slice(first.length + 1);
  return `${NOQA}${rules.join(' ')}\n${rest.includes(NO_YAMLLINT) ? '' : NO_YAMLLINT}${rest}`;
}

export const MANIFEST_RULES = ['galaxy[no-changelog]', 'galaxy[no-license]', 'galaxy[no-repository]'];
export const RUNTIME_RULES = ['meta-runtime[unsupported-version]'];

/** ansible-lint reads a query's text and runs no jq, so it misjudges one that follows a query of another form. */
export function queryRules(programs: readonly string[]): string[] {
  const isPlain = (program: string): boolean =>
    program === '' || /^[^]*?\bname: .*\s+canonical_facts: \{.*\s+facts: \{device_type: /.test(program);
  const others = ['query-missing-field', 'device-type-missing', 'canonical-facts-empty'];
  return [
    ...['device-type', 'missing-query'].map((rule) => `event-query[${rule}]`),
    ...(programs.every(isPlain) ? [] : [...others.map((rule) => `event-query[${rule}]`), 'yaml[line-length]']),
  ];
}
