import { matches, patternOfGlob } from '../base/wildcards.js';

/** These act on inventory hosts, which AWX counts anyway. */
const DEFAULT_EXEMPT = ['ansible.builtin.*', 'ansible.posix.*', 'ansible.windows.*', 'ansible.utils.*'];

export function exemptionOf(globs: readonly string[] = DEFAULT_EXEMPT): (module: string) => boolean {
  const patterns = globs.map(patternOfGlob);
  return (module) => patterns.some((pattern) => matches(pattern, module));
}
