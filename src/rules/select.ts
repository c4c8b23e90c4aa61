import { problem, type Diagnostics, type Severity } from '../base/diagnostics.js';
import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import type { Config } from '../project/config-file.js';
import type { BuiltinRule } from './define-rule.js';
import type { CheckReport, Rule } from './types.js';

export type AnyRule = BuiltinRule | Rule;

export interface Chosen {
  readonly rule: AnyRule;
  /** The severity that the config gives it. */
  readonly severity: Severity | undefined;
  /** Whether it runs only because another rule needs it. */
  readonly isSilent: boolean;
}

/** Which rules the caller asks for. */
export interface RuleRequest {
  readonly custom: readonly (string | Rule)[];
  readonly only: readonly string[] | undefined;
  readonly skip: readonly string[];
  readonly withFixes: boolean;
}

export function isDefault(rule: AnyRule): boolean {
  return 'check' in rule || (rule.tags ?? []).some((tag) => tag === 'queries' || tag === 'correctness');
}

/** What reports say of a rule, with the defaults for what a custom one leaves out. */
export function summaryOf({ id, description, severity, tags }: AnyRule): CheckReport['rules'][number] {
  return { id, description: description ?? '', severity: severity ?? 'warning', tags: tags ?? [] };
}

/** The chosen rules, each after those that it needs. */
export function selectRules(
  all: readonly AnyRule[],
  request: RuleRequest,
  config: Config,
  diagnostics: Diagnostics,
): Chosen[] {
  const severities = new Map(Object.entries(config.severity ?? {}));
  const lacksCustomRules = config.rules !== undefined && !config.isTrusted;
  if (lacksCustomRules) {
    const message =
      'The rules that this config names were not run, since they are code. Pass it with --config to trust them.';
    diagnostics.add(config.path, problem('warning', 'rules-untrusted', null, message));
  }
  // A caller who names rules replaces the config's whole selection.
  const selection = request.only ? request : { only: config.only, skip: [...request.skip, ...(config.skip ?? [])] };
  const namesOf = ({ id, tags = [] }: AnyRule): string[] => [id, ...tags, 'all'];
  const [only, skip = []] = [selection.only, selection.skip].map((names) =>
    names?.flatMap((each) => each.split(',')).map((name) => name.trim()),
  );
  const known = all.flatMap(namesOf);
  for (const name of [...(only ?? []), ...skip, ...severities.keys()]) {
    if (!known.includes(name) && !lacksCustomRules)
      throw new PlaygraphError(
        `${name} is not a known rule or tag.${didYouMean(name, known) || ' See check --list-rules.'}`,
      );
  }
  const isIn = (rule: AnyRule, names: readonly string[]): boolean => namesOf(rule).some((name) => names.includes(name));
  const wanted = all.filter(
    (rule) =>
      (only ? isIn(rule, only) : isDefault(rule) || (request.withFixes && 'fixes' in rule)) && !isIn(rule, skip),
  );

  const ordered = new Set<AnyRule>();
  const add = (rule: AnyRule, above: readonly string[]): void => {
    if (above.includes(rule.id))
      throw new PlaygraphError(`These rules need each other: ${[...above, rule.id].join(', ')}.`);
    for (const id of ordered.has(rule) ? [] : (rule.needs ?? [])) {
      const needed = all.find((other) => other.id === id);
      if (!needed) throw new PlaygraphError(`The rule ${rule.id} needs ${id}, which is not loaded.`);
      add(needed, [...above, rule.id]);
    }
    ordered.add(rule);
  };
  for (const rule of wanted) add(rule, []);
  return [...ordered].map((rule) => ({
    rule,
    severity: namesOf(rule)
      .map((name) => severities.get(name))
      .find(Boolean),
    isSilent: !wanted.includes(rule),
  }));
}
