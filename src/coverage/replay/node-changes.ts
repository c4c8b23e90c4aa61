// Compares the nodes of two replays. The usage report tells nodes apart by name alone, and so does this.
import { identityKey, type NodeRow } from '../../awx/node-table.js';
import { deviceTypeOf } from '../../base/device-types.js';
import { PlaygraphError } from '../../base/errors.js';
import type { Json } from '../../base/json.js';
import { groupBy } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { areRows, readStored } from '../../base/read-stored-json.js';
import { WITHHELD } from '../../base/secret-names.js';

export interface ComparedNode {
  readonly name: string;
  readonly deviceType: string | null;
  readonly canonical_facts: Json;
}

/** How the stored nodes differ from those of a baseline. */
export interface NodeChanges {
  readonly came: readonly ComparedNode[];
  /** `jobLost` marks a node that the queries still give, in a job that now stores nothing. */
  readonly went: readonly (ComparedNode & { readonly jobLost: boolean })[];
  /** One module gives the same identity under another name. */
  readonly renamed: readonly { readonly old: ComparedNode; readonly new: ComparedNode }[];
  /** The same name with another identity or device type. It is still one node, so it fails nothing. */
  readonly changed: readonly { readonly old: ComparedNode; readonly new: ComparedNode }[];
}

/** The part of a nodes JSON that is compared. */
export interface NodesBaseline {
  readonly jobLost: boolean;
  readonly nodes: readonly (NodeRow & { readonly job?: string })[];
  readonly jobs: readonly { readonly name: string; readonly lost: boolean }[];
}

type RowsByName = ReadonlyMap<string, readonly NodeRow[]>;

export function readNodesBaseline(path: string): NodesBaseline {
  const remedy = 'Make one with playgraph replay -o FILE.json.';
  const { jobLost, nodes, jobs } = readStored<NodesBaseline>(path, 'nodes', remedy);
  const isWhole = ({ canonical_facts: identity, events }: NodeRow): boolean =>
    identity !== undefined && Array.isArray(events);
  if (!areRows(nodes, 'name') || !areRows(jobs, 'name') || !nodes.every(isWhole))
    throw new PlaygraphError(
      `The baseline ${path} is malformed: its nodes or jobs are missing or incomplete. ${remedy}`,
    );
  return { jobLost, nodes, jobs };
}

export function withChanges<T extends NodesBaseline>(report: T, baseline: NodesBaseline | undefined): T {
  return baseline ? { ...report, changes: compareNodes(baseline, report) } : report;
}

export const hasMoved = ({ came, went, renamed }: NodeChanges): boolean =>
  came.length + went.length + renamed.length > 0;

function compareNodes(baseline: NodesBaseline, report: NodesBaseline): NodeChanges {
  const [before, after] = [storedBy(baseline), storedBy(report)];
  const [gone, fresh] = [onlyIn(before, after), onlyIn(after, before)];
  const renamed = renamesAmong(gone, fresh, report.nodes, baseline.nodes);
  const paired = new Set(renamed.flatMap((pair) => [pair.old.name, pair.new.name]));
  const unpaired = (rows: RowsByName): ComparedNode[] =>
    [...rows].flatMap(([name, [first]]) => (first && !paired.has(name) ? compared(first) : []));
  const given = new Set(report.nodes.map(({ name }) => name));
  return {
    came: unpaired(fresh),
    went: unpaired(gone).map((node) => ({ ...node, jobLost: given.has(node.name) })),
    renamed,
    changed: [...before].flatMap(([name, rows]) => changeOf(rows, after.get(name) ?? [])),
  };
}

/** A lost job's rows are listed, but AWX stores none of them. */
function storedBy({ nodes, jobs, jobLost }: NodesBaseline): RowsByName {
  const lost = new Set(jobs.filter((job) => job.lost).map(({ name }) => name));
  const stored = nodes.filter(({ job }) => (job === undefined ? !jobLost : !lost.has(job)));
  return groupBy(
    stored.toSorted((a, b) => compareText(a.name, b.name)),
    ({ name }) => name,
  );
}

const onlyIn = (these: RowsByName, those: RowsByName): RowsByName =>
  new Map([...these].filter(([name]) => !those.has(name)));

const compared = ({ name, facts, canonical_facts }: NodeRow): ComparedNode => ({
  name,
  deviceType: deviceTypeOf(facts) ?? null,
  canonical_facts,
});

/** Two platforms may both have an `{id: 1}`, so an identity proves something only with the module that gave it. */
function proofsOf({ canonical_facts: identity, events }: NodeRow): string[] {
  const key = identityKey(identity);
  // Identities that are shown alike may differ in what was withheld.
  return key.includes(WITHHELD) ? [] : events.map((action) => `${action}\0${key}`);
}

/** For a name's rows, the one name among `others` that shares an identity with them. Several prove nothing. */
function counterpartAmong(others: readonly NodeRow[]): (rows: readonly NodeRow[]) => string | undefined {
  const byProof = groupBy(
    others.flatMap((row) => proofsOf(row).map((proof) => ({ proof, name: row.name }))),
    ({ proof }) => proof,
  );
  return (rows) => {
    const proofs = [...new Set(rows.flatMap(proofsOf))];
    const names = new Set(proofs.flatMap((proof) => byProof.get(proof) ?? []).map(({ name }) => name));
    return names.size === 1 ? [...names][0] : undefined;
  };
}

function renamesAmong(
  gone: RowsByName,
  fresh: RowsByName,
  rowsNow: readonly NodeRow[],
  rowsThen: readonly NodeRow[],
): NodeChanges['renamed'] {
  const [nameNow, nameThen] = [counterpartAmong(rowsNow), counterpartAmong(rowsThen)];
  return [...gone].flatMap(([name, rows]) => {
    const successor = nameNow(rows);
    const successors = (successor === undefined ? undefined : fresh.get(successor)) ?? [];
    const [[old], [next]] = [rows, successors];
    return old && next && nameThen(successors) === name ? { old: compared(old), new: compared(next) } : [];
  });
}

/** Several jobs may give one name, each with an identity and a type of its own. */
function changeOf(before: readonly NodeRow[], after: readonly NodeRow[]): NodeChanges['changed'] {
  const keyOf = ({ canonical_facts: identity, facts }: NodeRow): string =>
    identityKey([identity, deviceTypeOf(facts) ?? null]);
  const firstNotIn = (rows: readonly NodeRow[], others: readonly NodeRow[]): NodeRow | undefined => {
    const keys = new Set(others.map(keyOf));
    return rows.find((row) => !keys.has(keyOf(row)));
  };
  const [dropped, added] = [firstNotIn(before, after), firstNotIn(after, before)];
  const [old, next] = [dropped ?? before[0], added ?? after[0]];
  return (dropped ?? added) && old && next ? [{ old: compared(old), new: compared(next) }] : [];
}
