import { dropsOf, type Consequence, type Drop, type DropReason } from '../../awx/drop-records.js';
import { NodeTable } from '../../awx/node-table.js';
import { isObject, type JsonObject } from '../../base/json.js';
import type { Outline } from '../jq-outline.js';
import { collapse, collision, crossProduct } from './clashes.js';
import type { DocsGaps, Unproven } from './docs-gaps.js';
import { allFields, type Fields } from './result-shape.js';
import { outputsOf, type Trial } from './trial-results.js';

/** What is wrong with a query, with how well it is known. */
export interface ProbeFinding {
  readonly kind: DropReason | 'query-no-output' | 'query-identity-shared';
  /** Undefined when no node is lost by it. */
  readonly consequence: Consequence | undefined;
  readonly cause: string;
  /** Undefined when it is proven. */
  readonly unproven?: Unproven;
  /** Whether the module then gives no node at all. */
  readonly always: boolean;
  readonly inputs: readonly Trial[];
  /** Where in the program. */
  readonly offset?: number;
}

export interface TrialEvidence extends DocsGaps {
  readonly outline: Outline;
  readonly fields: Fields;
  /** A field that would serve the query as a list where the docs say a dict, or the other way round. */
  readonly otherShape: string | undefined;
}

/** Turns what a query did into findings: for each kind, the one with the best evidence. */
export function findingsOf(trials: readonly Trial[], evidence: TrialEvidence): ProbeFinding[] {
  const holding = trials.filter(
    (trial) => trial.kind !== 'edge' && trial.kind !== 'minimal' && !holdsNothing(trial, evidence.outline),
  );
  const table = new NodeTable();
  for (const { outcome } of holding) table.add('', outcome);
  const crossed = crossProduct(evidence.outline, trials);
  const findings = [
    ...ofText(evidence.outline, trials),
    ...crossed,
    ...trials.flatMap((trial) =>
      new NodeTable()
        .add('', trial.outcome)
        .flatMap((drop) => ofTrial(trial, drop, holding.includes(trial), table.size === 0, trials, evidence) ?? []),
    ),
    ...noOutput(holding, trials, evidence),
    ...collision(holding, table, evidence),
    ...(crossed.length > 0 ? [] : collapse(holding, evidence)),
  ];
  const rank = ({ unproven, always, consequence }: ProbeFinding): number =>
    (consequence ? 0 : 8) + (unproven ? 2 : 0) + (unproven?.docsAreSilent ? 2 : 0) + (always ? 0 : 1);
  const best = findings
    .toSorted((a, b) => rank(a) - rank(b))
    .filter((finding, index, all) => all.findIndex(({ kind }) => kind === finding.kind) === index);
  // A field that is not there makes the name null too; once is enough.
  const identity = best.find(({ kind }) => kind === 'query-identity-null');
  return best.filter((finding) => !(finding.kind === 'query-name-missing' && finding.unproven && identity?.unproven));
}

/** A real result of a failure, a loop's end or an empty search proves nothing by giving no node. */
function holdsNothing(trial: Trial, { fields }: Outline): boolean {
  const { kind, result } = trial;
  if (outputsOf(trial).some((output) => dropsOf(output).length === 0)) return false;
  const root = result[fields[0] ?? ''];
  const isEmpty = typeof root === 'object' && Object.keys(root ?? {}).length === 0;
  return (
    kind === 'sample' &&
    (isEmpty || ((result.failed === true || result.skipped === true || 'results' in result) && root === undefined))
  );
}

/** What the record's literal lacks, it lacks for any input. */
function ofText({ record }: Outline, trials: readonly Trial[]): ProbeFinding[] {
  if (!record) return [];
  const identity = record.get('canonical_facts');
  const stand: JsonObject = {
    ...(record.has('name') && { name: 'a' }),
    ...(record.has('facts') && { facts: {} }),
    ...(identity && identity.members?.size !== 0 && { canonical_facts: { a: 1 } }),
  };
  return new NodeTable()
    .add('', { outputs: [stand] })
    .map((drop) => ({ ...drop, always: true, inputs: trials.slice(0, 1) }));
}

function ofTrial(
  trial: Trial,
  drop: Drop,
  holds: boolean,
  givesNone: boolean,
  trials: readonly Trial[],
  evidence: TrialEvidence,
): ProbeFinding | undefined {
  const finding = { ...drop, always: false, inputs: [trial] };
  if (trial.kind === 'other' || drop.kind === 'query-name-collision') return undefined;
  if ('endless' in trial.outcome) return { ...finding, always: true };
  if (trial.kind === 'minimal') return ofMinimal(finding, trial, trials, evidence);
  if (!holds) {
    // With no resource in the result, a dropped record loses nothing.
    if (drop.consequence === 'job-lost')
      return drop.kind === 'query-not-object' && trial.label.includes('empty') && !isArrayOutput(trial)
        ? undefined
        : finding;
    return drop.consequence === 'event-discarded' ? { ...finding, consequence: undefined } : undefined;
  }
  const always = givesNone || drop.consequence === 'job-lost';
  if (trial.kind === 'sample') return { ...finding, always };
  const unproven = whyUnproven(trial, drop, evidence);
  return { ...finding, always, unproven, cause: drop.cause + (/null/.test(drop.cause) ? evidence.hint : '') };
}
const isArrayOutput = (trial: Trial): boolean => outputsOf(trial).some(Array.isArray);

function whyUnproven(
  trial: Trial,
  { kind, cause }: Drop,
  { ofAbsence, otherShape, outline, fields }: TrialEvidence,
): Unproven | undefined {
  if (otherShape) return { why: `the docs may be wrong on whether .${otherShape} is a list`, docsAreSilent: false };
  const records = outputsOf(trial).flat().filter(isObject);
  if (kind === 'query-facts-missing' && records.some((record) => !('facts' in record))) return undefined;
  if (kind === 'query-not-object' && records.some((record) => 'canonical_facts' in record)) return undefined;
  const lacksKey = /has no/.test(cause) && records.some((record) => 'canonical_facts' in record !== 'name' in record);
  if (lacksKey) return undefined;
  // A clash of documented types holds even if the module returns more than its docs list.
  const isTypeClash =
    kind === 'query-runtime-error' && /cannot be|Cannot (index|iterate)/.test(cause) && !/null/.test(cause);
  const isGuessed = allFields(fields).some(
    ([name, shape]) => name === outline.fields[0] && (shape.isOpen || shape.list === 'either') && !shape.isConfirmed,
  );
  return isTypeClash &&
    !isGuessed &&
    !ofAbsence?.docsAreSilent &&
    !outline.dependsOnValues &&
    !ofAbsence?.why.includes('sample')
    ? undefined
    : ofAbsence;
}

/** Only what goes wrong here and not on the full result is the doing of a field that is not always returned. */
function ofMinimal(
  finding: ProbeFinding,
  trial: Trial,
  [full]: readonly Trial[],
  { fields, outline }: TrialEvidence,
): ProbeFinding | undefined {
  if (!full || new NodeTable().add('', full.outcome).some(({ kind }) => kind === finding.kind)) return undefined;
  const [name, shape] =
    allFields(fields).find(
      ([each, { condition, example }]) => condition && example !== undefined && outline.fields.includes(each),
    ) ?? [];
  if (!shape) return undefined;
  const cause = `${finding.cause} .${name} is returned ${shape.condition?.replace(/\.$/, '')}.`;
  const isUnidentified = outputsOf(trial).some(
    (record) =>
      isObject(record) &&
      record.name === null &&
      isObject(record.canonical_facts) &&
      Object.values(record.canonical_facts).includes(null),
  );
  return {
    ...finding,
    cause,
    unproven: isUnidentified ? { why: 'there may be no resource to count then', docsAreSilent: false } : undefined,
  };
}

function noOutput(
  holding: readonly Trial[],
  trials: readonly Trial[],
  { ofAbsence, hint, otherShape }: TrialEvidence,
): ProbeFinding[] {
  if (holding.some(({ outcome }) => !('outputs' in outcome) || outcome.outputs.length > 0)) return [];
  const [first] = holding;
  const finding = {
    kind: 'query-no-output',
    consequence: 'record-dropped',
    always: true,
    inputs: (first ? holding : trials).slice(0, 1),
  } as const;
  if (!first)
    return [
      {
        ...finding,
        cause: 'The query gives nothing.',
        unproven: { why: 'no sample holds a resource', docsAreSilent: true },
      },
    ];
  if (first.kind === 'sample') return [{ ...finding, cause: 'The query gives nothing.' }];
  const unproven = otherShape
    ? { why: `the docs may be wrong on whether .${otherShape} is a list`, docsAreSilent: false }
    : ofAbsence;
  return [{ ...finding, cause: `The query gives nothing.${hint}`, unproven }];
}
