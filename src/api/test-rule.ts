import type { Finding, Rule } from '../rules/types.js';
import { check, type CheckOptions } from './check.js';

/** The findings of one rule on a playbook or a list of tasks, with nothing of this machine in view. */
export async function testRule(rule: Rule, yaml: string, options: CheckOptions = {}): Promise<Finding[]> {
  const rules = [...(options.rules ?? []), rule];
  return [
    ...(await check({ text: yaml, name: 'test.yml' }, { isolated: true, ...options, rules, only: [rule.id] })).findings,
  ];
}
