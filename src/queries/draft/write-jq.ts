import { BY_ID, writeProgram } from '../write-program.js';
import { parentField, type Holder, type Identity } from './choose-identity.js';
import { isFromArguments, type Resource, type Step } from './find-resource.js';

/** ARNs, URLs, UUIDs and ids such as `vpc-0a1b2c3d` are unique among all kinds of resource, and need no prefix. */
const UNIQUE_ID = '^(arn:|https?:)|^[0-9a-fA-F-]{32,36}$|^[a-z-]+-[0-9a-f]{8,}$';

const isWord = (key: string): boolean => /^[a-z_]\w*$/i.test(key);
export const accessor = (key: string): string => (isWord(key) ? `.${key}` : `.[${JSON.stringify(key)}]`);
export const keyText = (key: string): string => (isWord(key) ? key : JSON.stringify(key));

/** Docs often call a list a dict, and some modules give either. */
const stepText = (step: Step): string => `[${step === null ? '.[]' : accessor(step)}] | flatten[] | objects`;

/** From a result to the objects that hold a resource, as the stages of a pipe. */
export function stagesTo({ profile, resource }: Holder, kind: Identity['kind']): string[] {
  // An id comes from the provider, but a name or an option is there even when the task fails.
  const needsSuccess = isFromArguments(resource) || (kind === 'name' && resource.path.length === 0);
  const success = profile.givesMessage
    ? '.changed == true and .exception == null'
    : '.changed != null and .msg == null';
  const removesNothing = 'select(.changed or .invocation.module_args.state != "absent")';
  return [
    ...(needsSuccess ? [`select(${success})`] : []),
    ...(isFromArguments(resource)
      ? [...('state' in profile.options ? [removesNothing] : []), '.invocation.module_args | objects']
      : resource.path.map(stepText)),
  ];
}

/** A test of an id that leaves out those that a module makes up. */
export const isReal = ({ profile }: Holder): string =>
  ['', ...profile.placeholders].map((each) => `. != "${each}"`).join(' and ');

/** The values of a resource's identifier. */
export function idsOf({ identifiers, others = [], fields }: Resource, kind: Identity['kind']): string {
  const all = [identifiers.get(kind) ?? '', ...others];
  const isMany = others.length > 0 || fields.get(all[0] ?? '')?.list !== false;
  return isMany ? `([${all.map(accessor).join(', ')}] | flatten[])` : accessor(all[0] ?? '');
}

/** A query whose names start with `prefix`, unless they are unique without it. */
export function writeDraft(
  holder: Holder,
  { kind, parents, systems }: Identity,
  prefix: string,
  deviceType: string,
): string {
  const { resource } = holder;
  const readsArguments = parents.some((option) => !parentField(resource, option));
  const within = parents.map((option) => {
    const field = parentField(resource, option);
    return field === undefined ? `($args | ${accessor(option)})` : accessor(field);
  });
  const start = `${prefix}:${[...systems.map(accessor), ...within].map((each) => `\\(${each})/`).join('')}`;
  const display = resource.isReference ? undefined : resource.identifiers.get('name');
  const stages = [
    ...(readsArguments ? ['.invocation.module_args as $args'] : []),
    ...stagesTo(holder, kind),
    ...(within.length > 0 ? [`select(${within.map((each) => `${each} != null`).join(' and ')})`] : []),
    `(${idsOf(resource, kind)} | (strings, numbers) | tostring | select(${isReal(holder)})) as $id`,
    // AWX refuses a longer name, and the end of an id is what tells it from others.
    `{id: (${nameOf(kind, start)})[-255:], name: ${display === undefined ? '$id' : accessor(display)}}`,
  ];
  return writeProgram([{ find: stages.join('\n| '), naming: BY_ID, deviceType }], {});
}

function nameOf(kind: Identity['kind'], start: string): string {
  const prefixed = `"${start}\\($id)"`;
  if (/^(name|identifier|serial)$/.test(kind)) return prefixed;
  // Providers whose ids are paths do not keep their case.
  return `if $id | startswith("/") then $id | ascii_downcase\n    elif $id | test("${UNIQUE_ID}") then $id\n    else ${prefixed} end`;
}
