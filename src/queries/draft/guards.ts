// The tests that keep a draft from counting what does not exist. A module gets only those that its results need.
import type { Holder } from './choose-identity.js';
import { isFromArguments } from './find-resource.js';
import type { IdKind } from './identifiers.js';

const HAS_CHANGED = 'select(.changed == true and .exception == null)';
/** The event of a failed task has no `failed` key, but it always has `msg`. */
const SUCCEEDS = 'select(.msg == null or (.changed and .exception == null))';
/** Without `invocation`, a task that changed nothing can't be told from the removal of what never existed. */
const IS_NO_REMOVAL = '(.invocation.module_args | . != null and .state != "absent")';
/** Only the provider knows these, so they show that a resource exists. */
const FROM_PROVIDER = /^(created(_?at)?|creat(e|ion)_?(time|date|timestamp)|href|self_?link)$/i;

/** Whether the identifier may be the task's own word for a thing, and not the provider's. */
function isEcho({ profile, resource }: Holder, kind: IdKind): boolean {
  const field = resource.identifiers.get(kind) ?? '';
  if (isFromArguments(resource) || profile.origins.echoesOption([...resource.path, field])) return true;
  const isOption = Object.entries(profile.options).some(([name, { aliases = [] }]) =>
    [name, ...aliases].includes(field),
  );
  return resource.path.length === 0 && (kind === 'name' || isOption);
}

function mayBeInFailure(holder: Holder, kind: IdKind): boolean {
  const { profile, resource } = holder;
  if (isFromArguments(resource) || (kind === 'name' && resource.path.length === 0)) return true;
  return isEcho(holder, kind) && profile.origins.isInFailures(resource.path[0] ?? resource.identifiers.get(kind) ?? '');
}

/** A module that only reads never changes anything, so if it always has a `msg`, its failures look like the rest. */
export const hidesFailure = (holder: Holder, kind: IdKind): boolean =>
  holder.profile.subject.onlyReads && holder.profile.givesMessage && mayBeInFailure(holder, kind);

function mayRemoveNothing(holder: Holder, kind: IdKind): boolean {
  const { options, subject } = holder.profile;
  const removes = 'state' in options && (options.state?.choices?.includes('absent') ?? true);
  return removes && !subject.onlyReads && isEcho(holder, kind);
}

const proofOfExistence = ({ resource: { path, fields } }: Holder): string | undefined =>
  path.length === 0 ? [...fields.keys()].find((name) => FROM_PROVIDER.test(name)) : undefined;

const showsState = ({ profile }: Holder): boolean => !profile.dropped.has('state');

/** The tests of a whole result, as the stages of a pipe. */
export function guardsOf(holder: Holder, kind: IdKind): string[] {
  const mayFail = mayBeInFailure(holder, kind);
  if (mayFail && holder.profile.givesMessage) return [HAS_CHANGED];
  const proof = proofOfExistence(holder);
  const unchanged = proof ? `.${proof} != null` : IS_NO_REMOVAL;
  const exists = proof || showsState(holder) ? `select(.changed or ${unchanged})` : 'select(.changed)';
  return [...(mayFail ? [SUCCEEDS] : []), ...(mayRemoveNothing(holder, kind) ? [exists] : [])];
}

/** Whether a task that changes nothing may go uncounted, though its resource exists. */
export function missesUnchanged(holder: Holder, kind: IdKind): boolean {
  if (mayBeInFailure(holder, kind) && holder.profile.givesMessage) return true;
  const readsState = isFromArguments(holder.resource) && showsState(holder);
  return mayRemoveNothing(holder, kind) && !proofOfExistence(holder) && !readsState;
}
