import { matches, patternOfGlob } from '../base/wildcards.js';
import type { Need, NeedKind } from '../catalog/modules/need/judge.js';

/** What the user says of modules, by name or by a pattern in which `*` is any text. */
export interface NeedSettings {
  readonly exempt?: readonly string[];
  readonly need?: Readonly<Record<string, NeedKind>>;
}

export interface NeedRule {
  /** Whether the rule is for this module, which a task reached through these redirects. */
  readonly isFor: (module: string, redirects: readonly string[]) => boolean;
  readonly need: Need;
  /** The judgements that it replaces. Without this it replaces any. */
  readonly replaces?: readonly NeedKind[];
}

/** The caller's settings laid over the config's, as rules. The first rule that is for a module decides. */
export function needRulesOf(given: NeedSettings, config: NeedSettings): NeedRule[] {
  // A name goes before a pattern, and a pattern before a shorter one.
  const weight = (glob: string): number => (glob.includes('*') ? glob.length : Number.MAX_SAFE_INTEGER);
  const needs = Object.entries({ ...config.need, ...given.need }).sort(([a], [b]) => weight(b) - weight(a));
  const exempt = given.exempt ?? config.exempt;
  return [...needs.map(([glob, kind]) => ruleOfNeed(glob, kind)), ...(exempt ? rulesOfExempt(exempt) : [])];
}

function ruleOfNeed(glob: string, kind: NeedKind): NeedRule {
  const pattern = patternOfGlob(glob);
  return {
    isFor: (module, redirects) =>
      [module, module.replace(/^ansible\.legacy\./, ''), ...redirects].some((name) => matches(pattern, name)),
    need: { kind, because: `Your config sets this under need:, in the entry for ${glob}.` },
  };
}

/**
 * `exempt:` says that its modules need no query, and that any other may need one. Redirects are not matched, because
 * Ansible routes a short name such as `ec2_instance` through `ansible.builtin`, which most such lists name.
 */
function rulesOfExempt(globs: readonly string[]): NeedRule[] {
  const patterns = globs.map(patternOfGlob);
  return [
    {
      isFor: (module) => patterns.some((pattern) => matches(pattern, module)),
      need: { kind: 'host', because: 'Your config lists the module under exempt:.' },
      replaces: ['resource', 'unsure'],
    },
    {
      isFor: () => true,
      need: { kind: 'unsure', because: 'Your config has an exempt: list, and the module is not on it.' },
      replaces: ['host', 'no-node'],
    },
  ];
}
