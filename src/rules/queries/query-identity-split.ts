import { singular } from '../../base/device-types.js';
import { deviceTypesOf, identityOf } from '../../queries/judge/identity.js';
import { defineRule } from '../define-rule.js';
import type { QuerySubject } from '../queries-to-check.js';

interface View {
  readonly key: string;
  readonly root: string;
  readonly type: string | undefined;
  /** Fields in its identity that say more than `id` does. */
  readonly telling: readonly string[];
  readonly shape: string;
  readonly weight: number;
  readonly name: string | undefined;
}

/** Fields under which any kind of resource may come. */
const GENERIC = /^(id|name|(result|resource|response|item|object|value)s?|data|state|msg|invocation|ansible_facts)$/;

function viewOf({ entry, verdicts, resolution }: QuerySubject): View[] {
  const first = verdicts.find(({ verdict }) => verdict.records.length > 0) ?? verdicts[0];
  const parts =
    first && (!resolution || resolution.reportedAs === entry.key) && first.module !== null
      ? identityOf(first.verdict)
      : [];
  if (!first || parts.length === 0) return [];
  const { fields, record } = first.verdict.outline;
  const shown = parts.map(({ key, constant }) => (constant === undefined ? key : `${key}: "${constant}"`));
  return [
    {
      key: entry.key,
      root: GENERIC.test(fields[0] ?? 'id') ? entry.key : singular(fields[0] ?? ''),
      type: deviceTypesOf(first.verdict)[0],
      telling: parts.flatMap((part) => part.fields.slice(-1)).filter((field) => /.(id|arn)$/.test(field)),
      shape: `{${shown.sort().join(', ')}}`,
      weight: parts.length + parts.filter(({ constant }) => constant !== undefined).length,
      name: record?.get('name')?.source,
    },
  ];
}

/** Two of three signs must agree: the field that is read, the device type, and a telling identifier. */
function isSameResource(a: View, b: View): boolean {
  const signs = [
    a.root === b.root,
    a.type !== undefined && a.type === b.type,
    a.telling.some((field) => b.telling.includes(field)),
  ];
  return signs.filter(Boolean).length >= 2;
}

export default defineRule({
  id: 'query-identity-split',
  description: 'Every module of one resource gives it the same identity',
  severity: 'warning',
  on: ['query'],
  inspect(context, subject, { queryFiles }) {
    const [own] = viewOf(subject);
    if (!own) return;
    const siblings = queryFiles.find(({ file }) => file === subject.entry.file)?.queries ?? [];
    // The plainest identity is taken for the right one.
    const [model] = siblings
      .flatMap(viewOf)
      .filter((other) => isSameResource(own, other))
      .sort((a, b) => a.weight - b.weight);
    if (!model || model.shape === own.shape) return;
    const effect =
      own.name !== undefined && own.name === model.name
        ? 'It is counted twice under one name, so a job with both loses all its nodes.'
        : 'It is counted twice.';
    context.report(
      `This gives a resource the identity ${own.shape}, and ${model.key} gives it ${model.shape}. ${effect} Use one identity.`,
      { about: [model.key], details: { other: model.key } },
    );
  },
});
