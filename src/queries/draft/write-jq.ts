import { outlineOf } from '../jq-outline.js';
import { IDENTIFIERS, type Resource } from './find-resource.js';

export interface Candidate {
  readonly fqcn: string;
  readonly resource: Resource;
  /** The query that the module has already. */
  readonly existing: string | undefined;
}

export interface Draft {
  readonly fqcn: string;
  readonly query: string;
  /** What the maintainer should look at. */
  readonly note: string | undefined;
}

export interface Skipped {
  readonly fqcn: string;
  readonly reason: string;
}

/** Drafts a query for each candidate, with one identity for all the modules of a resource. */
export function draftQueries(candidates: readonly Candidate[], infraType: string | undefined): (Draft | Skipped)[] {
  return groupsOf(candidates).flatMap((group) => {
    const holders = (kind: string): number => group.filter(({ resource }) => resource.identifiers.has(kind)).length;
    // A name is the last resort, so it is not chosen merely because more modules return it.
    const kinds = IDENTIFIERS.filter((kind) => holders(kind) > 0).filter(
      (kind, index) => kind !== 'name' || index === 0,
    );
    const kept = group.flatMap(identityKept)[0];
    const kind = kept?.kind ?? kinds.toSorted((a, b) => holders(b) - holders(a))[0] ?? 'id';
    const label = group.map(({ resource }) => resource.stem).sort((a, b) => a.length - b.length)[0] ?? '';
    const isLocal =
      kind === 'name' || kind === 'serial' || group.some(({ resource }) => resource.identifiers.get(kind)?.isNumber);
    // Equal facts are one node, and a name or a number may repeat among resources of different kinds.
    const key = kept?.key ?? (isLocal ? `${label}_${kind}` : kind);
    const deviceType = kept?.deviceType ?? group.find(({ resource }) => resource.deviceType)?.resource.deviceType;

    return group.map(({ fqcn, resource }): Draft | Skipped => {
      const identifier = resource.identifiers.get(kind);
      if (!identifier)
        return { fqcn, reason: `it does not return the ${kind} by which the other modules identify a ${label}` };
      const field = accessor(identifier.field);
      const facts = [
        `device_type: ${JSON.stringify(deviceType ?? 'api_endpoint')}`,
        ...(infraType ? [`infra_type: ${JSON.stringify(infraType)}`] : []),
      ];
      const lines = [
        [...resource.path.map(step), `select(${field} != null and ${field} != "")`].join(' | '),
        '| {',
        // AWX refuses a longer name, and the end of a path-like id is what tells it from others.
        `  name: "${label}:\\(${field})"${/arn|id$|name/.test(kind) && !/uuid|moid/.test(kind) && !identifier.isNumber ? '[-255:]' : ''},`,
        `  canonical_facts: {${/^[a-z_]\w*$/i.test(key) ? key : JSON.stringify(key)}: ${field}},`,
        `  facts: {${facts.join(', ')}}`,
        '}',
      ];
      const notes = [
        ...(deviceType ? [] : ['No device type fits its name; choose a better one than api_endpoint.']),
        ...(kind === 'name' ? ['Only a name identifies it; make sure that it is unique and never changes.'] : []),
      ];
      return { fqcn, query: lines.join('\n'), note: notes.join(' ') || undefined };
    });
  });
}

/** Modules are of one resource if their names differ only in `_info`, or if they return it under one word and type. */
function groupsOf(candidates: readonly Candidate[]): Candidate[][] {
  const isSame = ({ resource: a }: Candidate, { resource: b }: Candidate): boolean => {
    const sharesId = ['moid', 'instance_uuid'].some((kind) => a.identifiers.has(kind) && b.identifiers.has(kind));
    const isKin = `${a.stem}_`.startsWith(`${b.stem}_`) || `${b.stem}_`.startsWith(`${a.stem}_`);
    const isSameType = a.deviceType !== undefined && a.deviceType === b.deviceType;
    return (
      a.stem === b.stem ||
      (a.noun !== undefined && a.noun === b.noun && (isSameType || isKin)) ||
      (sharesId && isSameType)
    );
  };
  return candidates.reduce<Candidate[][]>((groups, candidate) => {
    const joined = groups.filter((group) => group.some((other) => isSame(candidate, other)));
    return [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), candidate]];
  }, []);
}

/** A query that the collection has already sets the identity, if that is one plain identifier. */
function identityKept({
  existing,
  resource,
}: Candidate): { kind: string; key: string; deviceType: string | undefined }[] {
  const record = existing === undefined ? undefined : outlineOf(existing).record;
  const [first, ...others] = record?.get('canonical_facts')?.members ?? [];
  const kind = [...resource.identifiers].find(([, { field }]) => first?.[1].source === accessor(field))?.[0];
  return first && kind && others.length === 0
    ? [{ kind, key: first[0], deviceType: record?.get('facts')?.members?.get('device_type')?.literal }]
    : [];
}

function accessor(field: string): string {
  return /^[a-z_]\w*$/i.test(field) ? `.${field}` : `.[${JSON.stringify(field)}]`;
}

/** Docs often call a list a dict, so only a stated list is taken at its word. */
function step({ name, list }: Resource['path'][number]): string {
  if (list === true) return `${accessor(name)}[]? | objects`;
  return list === false && !name.endsWith('s')
    ? `${accessor(name)} | objects`
    : `[${accessor(name)}] | flatten[] | objects`;
}
