import { categoryOf } from '../../base/device-types.js';
import { WITHOUT_ITEM } from '../write-program.js';
import { parentField, type Holder, type Identity } from './choose-identity.js';
import { isFromArguments, type Resource, type Step } from './find-resource.js';
import { guardsOf } from './guards.js';
import type { IdForm } from './id-form.js';
import { isScalar, type IdKind } from './identifiers.js';

const UUID = '^[0-9a-fA-F-]{32,36}$';
/** ARNs, URLs, UUIDs and ids such as `vpc-0a1b2c3d` are unique among all kinds of resource, and need no prefix. */
const UNIQUE_ID = `^(arn:|https?:)|${UUID}|^[a-z-]+-[0-9a-f]{8,}$`;
/** These are unique only among things of one kind, whatever they look like. */
const ALWAYS_PREFIXED = /^(name|identifier|serial)$/;
const WIDTH = 120;

const isWord = (key: string): boolean => /^[a-z_]\w*$/i.test(key);
export const accessor = (key: string): string => (isWord(key) ? `.${key}` : `.[${JSON.stringify(key)}]`);
export const keyText = (key: string): string => (isWord(key) ? key : JSON.stringify(key));

/**
 * Docs often call a list a dict, and some modules give either. They also leave out the keys of a map, or repeat a key
 * in its own sample, so such a step may be taken or not.
 */
function stepText(step: Step, index: number, path: readonly Step[]): string {
  const mayStay = step === null || step === path[index - 1];
  return `[${mayStay ? '., ' : ''}${step === null ? '.[]' : accessor(step)}] | flatten[] | objects`;
}

/** From a result to the objects that hold a resource, as the stages of a pipe. */
export function stagesTo(holder: Holder, kind: IdKind): string[] {
  const { profile, resource } = holder;
  if (isFromArguments(resource)) return [...guardsOf(holder, kind), '.invocation.module_args | objects'];
  const [key, inner] = resource.path;
  const progress = key && inner === undefined ? profile.progressFieldIn(key) : undefined;
  return [
    // A loop's item lies in the result under the loop variable's name, which may be a key that the query reads.
    key ? `select(.ansible_loop_var != ${JSON.stringify(key)})` : WITHOUT_ITEM,
    ...guardsOf(holder, kind),
    ...resource.path.map(stepText),
    ...(progress ? [`select(has(${JSON.stringify(progress)}) | not)`] : []),
  ];
}

/** A test of an id that leaves out those that a module makes up. */
export const isReal = ({ profile }: Holder): string =>
  ['', ...profile.placeholders].map((each) => `. != "${each}"`).join(' and ');

/** The values of a resource's identifier. */
export function idsOf({ identifiers, others = [], fields }: Resource, kind: IdKind): string {
  const all = [identifiers.get(kind) ?? '', ...others];
  const isMany = others.length > 0 || fields.get(all[0] ?? '')?.list !== false;
  return isMany ? `([${all.map(accessor).join(', ')}] | flatten[])` : accessor(all[0] ?? '');
}

/** A query whose names start with `prefix`, unless they are unique without it. */
export function writeDraft(
  holder: Holder,
  { kind, parents, systems, form }: Identity & { readonly form: IdForm },
  prefix: string,
  deviceType: string,
): string {
  const { resource } = holder;
  const readsArguments = parents.some((option) => !parentField(resource, option));
  const within = parents.map((option) => {
    const field = parentField(resource, option);
    return field === undefined ? `($args | ${accessor(option)})` : accessor(field);
  });
  const scope = [...systems.map(accessor), ...within].map((each) => `\\(${each})/`).join('');
  const toObjects = [
    ...(readsArguments ? ['.invocation.module_args as $args'] : []),
    ...stagesTo(holder, kind),
    ...(within.length > 0 ? [`select(${within.map((each) => `${each} != null`).join(' and ')})`] : []),
  ];
  const toName = namingStages(holder, kind, scope === '' ? form : 'any', `"${prefix}:${scope}\\($id)"`);
  const record = `{name: $name, canonical_facts: {id: $name}, facts: {${factsOf(resource, deviceType).join(', ')}}}`;
  return [...linesOf(toObjects), ...linesOf(toName), record].join('\n| ');
}

/** The stages that set `$name`. All forms give one id the same name, so the drafts of one resource agree. */
function namingStages(holder: Holder, kind: IdKind, form: IdForm, prefixed: string): string[] {
  const ids = idsOf(holder.resource, kind);
  const id = `(${ids} | (strings, numbers) | select(${isReal(holder)})) as $id`;
  // AWX refuses a longer name, and the end of an id is what tells it from others.
  if (ALWAYS_PREFIXED.test(kind)) return [id, `${prefixed}[-255:] as $name`];
  if (form === 'integer') return [id, `${prefixed} as $name`];
  if (form === 'uuid') return [`(${ids} | strings | select(test("${UUID}"))) as $name`];
  // Providers whose ids are paths do not keep their case.
  const name = `if startswith("/") then ascii_downcase\n   elif test("${UNIQUE_ID}") then . else ${prefixed} end`;
  return [id, `($id | tostring | ${name})[-255:] as $name`];
}

function factsOf({ isReference, identifiers, fields }: Resource, deviceType: string): string[] {
  const label = [...fields].find(([name, shape]) => /^(label|display_name)$/.test(name) && isScalar(shape))?.[0];
  const display = isReference ? undefined : (identifiers.get('name') ?? label);
  const bucket = categoryOf(deviceType);
  return [
    `device_type: ${JSON.stringify(deviceType)}`,
    ...(bucket ? [`infra_bucket: "${bucket}"`] : []),
    ...(display ? [`name: (${accessor(display)} // $name)`] : []),
  ];
}

function linesOf(stages: readonly string[]): string[] {
  const lines: string[] = [];
  for (const stage of stages) {
    const joined = `${lines.at(-1)} | ${stage}`;
    if (lines.length > 0 && joined.length <= WIDTH) lines[lines.length - 1] = joined;
    else lines.push(stage);
  }
  return lines;
}
