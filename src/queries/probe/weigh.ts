import { isObject, type Json, type JsonObject } from '../../yaml/values.js';
import type { Outcome } from '../jq/jq.js';
import type { Outline } from '../jq/outline.js';
import { NodeTable, type Consequence, type Fault, type FaultKind } from '../node-table.js';
import type { Case } from './cases.js';
import type { Doubt, Doubts } from './doubts.js';
import { allFields, type Fields } from './shape.js';

export interface Trial extends Case {
  readonly outcome: Outcome;
}

/** A fault of a query, with how well it is known. */
export interface Flaw {
  readonly kind: FaultKind | 'query-no-output';
  /** Undefined when no node is lost by it. */
  readonly consequence: Consequence | undefined;
  readonly cause: string;
  /** Undefined when it is proven. */
  readonly doubt?: Doubt;
  /** Whether the module then gives no node at all. */
  readonly always: boolean;
  readonly inputs: readonly Case[];
  /** Where in the program. */
  readonly offset?: number;
}

interface Grounds extends Doubts {
  readonly outline: Outline;
  readonly fields: Fields;
  /** A field that would serve the query as a list where the docs say a dict, or the other way round. */
  readonly otherShape: string | undefined;
}

/** Turns what a query did into flaws: for each kind, the one with the best evidence. */
export function weigh(trials: readonly Trial[], grounds: Grounds): Flaw[] {
  const holding = trials.filter(
    (trial) => trial.kind !== 'edge' && trial.kind !== 'minimal' && !holdsNothing(trial, grounds.outline),
  );
  const table = new NodeTable();
  for (const { outcome } of holding) table.add('', outcome);
  const flaws = [
    ...ofText(grounds.outline, trials),
    ...trials.flatMap((trial) =>
      new NodeTable()
        .add('', trial.outcome)
        .flatMap((fault) => ofTrial(trial, fault, holding.includes(trial), table.size === 0, trials, grounds) ?? []),
    ),
    ...noOutput(holding, trials, grounds),
    ...collision(holding, table, grounds),
  ];
  const rank = ({ doubt, always, consequence }: Flaw): number =>
    (consequence ? 0 : 8) + (doubt ? (doubt.isSilence ? 4 : 2) : 0) + (always ? 0 : 1);
  const best = flaws
    .toSorted((a, b) => rank(a) - rank(b))
    .filter((flaw, index, all) => all.findIndex(({ kind }) => kind === flaw.kind) === index);
  // A field that is not there makes the name null too; once is enough.
  const identity = best.find(({ kind }) => kind === 'query-identity-null');
  return best.filter((flaw) => !(flaw.kind === 'query-name-missing' && flaw.doubt && identity?.doubt));
}

/** A real result of a failure, a loop's end or an empty search proves nothing by giving no node. */
function holdsNothing({ kind, result }: Trial, { fields }: Outline): boolean {
  const root = result[fields[0] ?? ''];
  const isEmpty = typeof root === 'object' && Object.keys(root ?? {}).length === 0;
  return (
    kind === 'sample' &&
    (isEmpty || ((result.failed === true || result.skipped === true || 'results' in result) && root === undefined))
  );
}

/** What the record's literal lacks, it lacks for any input. */
function ofText({ record }: Outline, trials: readonly Trial[]): Flaw[] {
  if (!record) return [];
  const identity = record.get('canonical_facts');
  const stand: JsonObject = {
    ...(record.has('name') && { name: 'a' }),
    ...(identity && identity.members?.size !== 0 && { canonical_facts: { a: 1 } }),
  };
  return new NodeTable()
    .add('', { outputs: [stand] })
    .map((fault) => ({ ...fault, always: true, inputs: trials.slice(0, 1) }));
}

function ofTrial(
  trial: Trial,
  fault: Fault,
  holds: boolean,
  givesNone: boolean,
  trials: readonly Trial[],
  grounds: Grounds,
): Flaw | undefined {
  const flaw = { ...fault, always: false, inputs: [trial] };
  if (trial.kind === 'other' || fault.kind === 'query-name-collision') return undefined;
  if ('endless' in trial.outcome) return { ...flaw, always: true };
  if (trial.kind === 'minimal') return ofMinimal(flaw, trial, trials, grounds);
  if (!holds) {
    // With no resource in the result, a dropped record loses nothing.
    if (fault.consequence === 'job-lost')
      return fault.kind === 'query-not-object' && trial.label.includes('empty') && !isArrayOutput(trial)
        ? undefined
        : flaw;
    return fault.consequence === 'event-discarded' ? { ...flaw, consequence: undefined } : undefined;
  }
  const always = givesNone || fault.consequence === 'job-lost';
  if (trial.kind === 'sample') return { ...flaw, always };
  const doubt = doubtOf(trial, fault, grounds);
  return { ...flaw, always, doubt, cause: fault.cause + (/null/.test(fault.cause) ? grounds.hint : '') };
}

const outputsOf = ({ outcome }: Trial): readonly Json[] => ('outputs' in outcome ? outcome.outputs : []);
const isArrayOutput = (trial: Trial): boolean => outputsOf(trial).some(Array.isArray);

function doubtOf(
  trial: Trial,
  { kind, cause }: Fault,
  { ofAbsence, otherShape, outline, fields }: Grounds,
): Doubt | undefined {
  if (otherShape) return { why: `the docs may be wrong on whether .${otherShape} is a list`, isSilence: false };
  const records = outputsOf(trial).flat().filter(isObject);
  if (kind === 'query-not-object' && records.some((record) => 'canonical_facts' in record)) return undefined;
  const lacksKey = /has no/.test(cause) && records.some((record) => 'canonical_facts' in record !== 'name' in record);
  if (lacksKey) return undefined;
  // A clash of documented types holds even if the module returns more than its docs list.
  const isTypeClash =
    kind === 'query-runtime-error' && /cannot be|Cannot (index|iterate)/.test(cause) && !/null/.test(cause);
  const isGuessed = allFields(fields).some(
    ([name, shape]) => name === outline.fields[0] && shape.isOpen && !shape.isConfirmed,
  );
  return isTypeClash &&
    !isGuessed &&
    !ofAbsence?.isSilence &&
    !outline.dependsOnValues &&
    !ofAbsence?.why.includes('sample')
    ? undefined
    : ofAbsence;
}

/** Only what goes wrong here and not on the full result is the doing of a field that is not always returned. */
function ofMinimal(flaw: Flaw, trial: Trial, [full]: readonly Trial[], { fields, outline }: Grounds): Flaw | undefined {
  if (!full || new NodeTable().add('', full.outcome).some(({ kind }) => kind === flaw.kind)) return undefined;
  const [name, shape] =
    allFields(fields).find(
      ([each, { condition, example }]) => condition && example !== undefined && outline.fields.includes(each),
    ) ?? [];
  if (!shape) return undefined;
  const cause = `${flaw.cause} The docs say of .${name}: returned ${shape.condition?.replace(/\.$/, '')}.`;
  const isUnidentified = outputsOf(trial).some(
    (record) =>
      isObject(record) &&
      record.name === null &&
      isObject(record.canonical_facts) &&
      Object.values(record.canonical_facts).includes(null),
  );
  return {
    ...flaw,
    cause,
    doubt: isUnidentified ? { why: 'there may be no resource to count then', isSilence: false } : undefined,
  };
}

function noOutput(
  holding: readonly Trial[],
  trials: readonly Trial[],
  { ofAbsence, hint, otherShape }: Grounds,
): Flaw[] {
  if (holding.some(({ outcome }) => !('outputs' in outcome) || outcome.outputs.length > 0)) return [];
  const [first] = holding;
  const flaw = {
    kind: 'query-no-output',
    consequence: 'record-dropped',
    always: true,
    inputs: (first ? holding : trials).slice(0, 1),
  } as const;
  if (!first)
    return [
      { ...flaw, cause: 'The query gives nothing.', doubt: { why: 'no sample holds a resource', isSilence: true } },
    ];
  if (first.kind === 'sample') return [{ ...flaw, cause: 'The query gives nothing.' }];
  const doubt = otherShape
    ? { why: `the docs may be wrong on whether .${otherShape} is a list`, isSilence: false }
    : ofAbsence;
  return [{ ...flaw, cause: `The query gives nothing.${hint}`, doubt }];
}

function collision(holding: readonly Trial[], table: NodeTable, { ofAbsence, outline }: Grounds): Flaw[] {
  const rows = table.rows();
  const twin = rows.find((row, index) => rows[index + 1]?.name === row.name);
  const isReal = holding[0]?.kind === 'sample';
  // Made-up resources differ in every value, so only a name that ignores them all is shown to repeat.
  if (!twin || (!isReal && rows.some(({ name }) => name !== twin.name))) return [];
  const member = outline.record?.get('name');
  const fallsBack = member?.source.includes(JSON.stringify(twin.name));
  const doubt =
    fallsBack && ofAbsence ? { why: 'every resource may have a name of its own', isSilence: false } : ofAbsence;
  const cause = `Two different resources are both named "${twin.name}".`;
  return [
    {
      kind: 'query-name-collision',
      consequence: 'job-lost',
      cause,
      always: false,
      inputs: holding.slice(0, 2),
      doubt: isReal || member?.literal !== undefined ? undefined : doubt,
    },
  ];
}
