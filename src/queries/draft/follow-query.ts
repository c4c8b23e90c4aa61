// A draft follows a query that is there by handing it a resource in the form that it reads. So any naming is kept.
import type { Jq } from '../../awx/jq/run.js';
import { areSameNodes, nodesOfEach } from '../compare/nodes-given.js';
import type { Holder } from './choose-identity.js';
import type { Step } from './find-resource.js';
import { hidesFailure } from './guards.js';
import { ID_KINDS, isScalar } from './identifiers.js';
import { exampleOf } from './known-result.js';
import { accessor, idsOf, isReal, keyText, stagesTo } from './write-jq.js';

/** A query for `holder` that names each resource as `program` does for `model`. Undefined if its result lacks what that takes. */
export async function followQuery(jq: Jq, holder: Holder, model: Holder, program: string): Promise<string | undefined> {
  const { resource } = holder;
  const shared = ID_KINDS.filter((kind) => resource.identifiers.has(kind) && model.resource.identifiers.has(kind));
  const [kind] = shared;
  if (kind === undefined || hidesFailure(holder, kind)) return undefined;
  const whole = exampleOf(model.resource.fields);
  const theirs = shared.map((each) => model.resource.identifiers.get(each) ?? '');
  const isWhole = !resource.isReference && !model.resource.isReference;
  const isGiven = (field: string): boolean => theirs.includes(field) || (isWhole && resource.fields.has(field));
  const hasScalar = (field: string): boolean =>
    [...resource.fields].some(([name, shape]) => name === field && isScalar(shape));
  const part = Object.fromEntries(Object.entries(whole).filter(([field]) => isGiven(field)));

  for (const listAt of listChoices(model.resource.path.length)) {
    const wrap = `{changed: true} + ${wrapText(model.resource.path, listAt)}`;
    const [expected, given] = await nodesOfEach(jq, `${wrap} | (\n${program}\n)`, [whole, part]);
    if (!expected?.rows.length) continue;
    if (!given || !areSameNodes(expected, given)) return undefined;
    const members = shared
      .map((each, index) => [theirs[index] ?? '', idsOf(resource, each)] as const)
      // A listing may have both `id` and `vmid`. Where it has the very field that the model reads, that is the one.
      .filter(([field, value]) => !isWhole || (value !== accessor(field) && !hasScalar(field)))
      .map(([field, value]) => `${keyText(field)}: ${value}`);
    return [
      ...stagesTo(holder, kind),
      ...(members.length > 0 ? [`${isWhole ? '. + ' : ''}{${members.join(', ')}}`] : []),
      `select(${accessor(theirs[0] ?? '')} | . != null and ${isReal(holder)})`,
      wrap,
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
