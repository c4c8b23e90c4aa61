import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import { packageText } from '../base/package.js';
import { isDefault, summaryOf, type AnyRule } from '../rules/select.js';
import { columns, plain } from './terminal.js';

export function describeRules(rules: readonly AnyRule[]): object {
  const rows = rules.map((rule) => ({ ...summaryOf(rule), default: isDefault(rule) }));
  return { format: 'playgraph-rules', version: 1, rules: rows };
}

export function renderRuleList(rules: readonly AnyRule[]): string {
  const rows = rules.map((rule) => {
    const { id, severity, tags, description } = summaryOf(rule);
    return [id, severity, tags.join(), isDefault(rule) ? 'on' : 'off', description].map(plain);
  });
  return `${columns([['Rule', 'Severity', 'Tags', 'Default', 'Checks that'], ...rows], '').join('\n')}\n`;
}

/** A built-in rule is explained by its section of the manual. */
export function explainRule(rules: readonly AnyRule[], id: string): string {
  const rule = rules.find((each) => each.id === id);
  const ids = rules.map((each) => each.id);
  if (!rule) throw new PlaygraphError(`${id} is not a known rule.${didYouMean(id, ids) || ' See check --list-rules.'}`);
  const { severity, tags, description } = summaryOf(rule);
  const manual = packageText('docs/rules.md');
  const section = manual.split(/^##+ /m).find((text) => text.startsWith(`${id}\n`)) ?? id;
  const body = section
    .slice(id.length)
    .replace(/```yaml\n([^]*?)```\n/g, (_, code: string) => code.replace(/^(?=.)/gm, '    '));
  return `${plain(`${id} (${severity}; ${tags.join(', ')}): ${description}.`)}${body.trimEnd()}\n`;
}
