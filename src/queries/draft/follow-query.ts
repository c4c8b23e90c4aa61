// A draft follows a query that is there by handing it a resource in the form that it reads. So any naming is kept.
import { dropsOf } from '../../awx/drop-records.js';
import type { Jq } from '../../awx/jq/run.js';
import { identityKey } from '../../awx/node-table.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import type { Holder } from './choose-identity.js';
import type { Step } from './find-resource.js';
import { ID_KINDS } from './identifiers.js';
import { exampleOf } from './known-result.js';
import { accessor, idsOf, keyText, stagesTo } from './write-jq.js';

/** The names and identities that a query gives for a result, as one text. Empty if it gives no node. */
export async function nodesText(jq: Jq, program: string, result: Json): Promise<string> {
  if (await jq.compile(program)) return '';
  const [outcome] = await jq.run(program, [JSON.stringify(result)]);
  const records = outcome && 'outputs' in outcome ? outcome.outputs.filter(isObject) : [];
  const nodes = records
    .filter((record) => dropsOf(record).length === 0)
    .map(({ name = null, canonical_facts: identity = null }) => identityKey([name, identity]));
  return [...new Set(nodes)].sort().join();
}

/** A query for `holder` that names each resource as `program` does for `model`. Undefined if its result lacks what that takes. */
export async function followQuery(jq: Jq, holder: Holder, model: Holder, program: string): Promise<string | undefined> {
  const { resource } = holder;
  const shared = ID_KINDS.filter((kind) => resource.identifiers.has(kind) && model.resource.identifiers.has(kind));
  const [kind] = shared;
  if (kind === undefined) return undefined;
  const whole = exampleOf(model.resource.fields);
  const theirs = shared.map((each) => model.resource.identifiers.get(each) ?? '');
  const isWhole = !resource.isReference && !model.resource.isReference;
  const isGiven = (field: string): boolean => theirs.includes(field) || (isWhole && resource.fields.has(field));
  const part = Object.fromEntries(Object.entries(whole).filter(([field]) => isGiven(field)));

  for (const listAt of listChoices(model.resource.path.length)) {
    const nodesOf = (object: JsonObject): Promise<string> => {
      const wrapped = `${wrapText(model.resource.path, listAt)} | {changed: true} + . | (\n${program}\n)`;
      return nodesText(jq, wrapped, object);
    };
    const expected = await nodesOf(whole);
    if (expected === '') continue;
    if ((await nodesOf(part)) !== expected) return undefined;
    const members = shared
      .map((each, index) => [theirs[index] ?? '', idsOf(resource, each)] as const)
      .filter(([field, value]) => !isWhole || value !== accessor(field))
      .map(([field, value]) => `${keyText(field)}: ${value}`);
    return [
      ...stagesTo(holder, kind),
      ...(members.length > 0 ? [`${isWhole ? '. + ' : ''}{${members.join(', ')}}`] : []),
      `select(${accessor(theirs[0] ?? '')} | . != null and . != "")`,
      `{changed: true} + ${wrapText(model.resource.path, listAt)}`,
      `(\n${program.trim().replace(/^(?=.)/gm, '  ')}\n)`,
      ...(/\bfacts\b/.test(program)
        ? []
        : [`.facts = {device_type: ${JSON.stringify(resource.type ?? resource.noun)}}`]),
    ].join('\n| ');
  }
  return undefined;
}

/** At which steps a query may expect a list: none, or any one. */
const listChoices = (steps: number): number[] => Array.from({ length: steps + 1 }, (_, index) => index - 1);

/** jq that puts its input at the end of a path. */
function wrapText(path: readonly Step[], listAt: number): string {
  return path.reduceRight<string>(
    (inner, step, index) => `{${keyText(step ?? 'key')}: ${index === listAt ? `[${inner}]` : inner}}`,
    '.',
  );
}
