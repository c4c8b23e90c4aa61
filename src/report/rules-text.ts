import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import { packageText } from '../base/package.js';
import { isDefault, type AnyRule } from '../rules/select.js';
import { columns, plain } from './terminal.js';

export function describeRules(rules: readonly AnyRule[]): object {
  return {
    format: 'playgraph-rules',
    version: 1,
    rules: rules.map((rule) => ({
      id: rule.id,
      description: rule.description ?? '',
      severity: rule.severity ?? 'warning',
      tags: rule.tags ?? [],
      default: isDefault(rule),
    })),
  };
}

export function renderRuleList(rules: readonly AnyRule[]): string {
  const rows = rules.map((rule) =>
    [
      rule.id,
      rule.severity ?? 'warning',
      (rule.tags ?? []).join(),
      isDefault(rule) ? 'on' : 'off',
      rule.description ?? '',
    ].map(plain),
  );
  return `${columns([['Rule', 'Severity', 'Tags', 'Default', 'Checks that'], ...rows], '').join('\n')}\n`;
}

/** A built-in rule is explained by its section of the manual. */
export function explainRule(rules: readonly AnyRule[], id: string): string {
  const rule = rules.find((each) => each.id === id);
  if (!rule)
    throw new PlaygraphError(
      `${id} is no rule.${
        didYouMean(
          id,
          rules.map((each) => each.id),
        ) || ' See check --list-rules.'
      }`,
    );
  const manual = packageText('docs/rules.md');
  const section = manual.split(/^##+ /m).find((text) => text.startsWith(`${id}\n`)) ?? id;
  const body = section
    .slice(id.length)
    .replace(/```yaml\n([^]*?)```\n/g, (_, code: string) => code.replace(/^(?=.)/gm, '    '));
  return `${plain(`${id} (${rule.severity ?? 'warning'}; ${(rule.tags ?? []).join(', ')}): ${rule.description}.`)}${body.trimEnd()}\n`;
}
