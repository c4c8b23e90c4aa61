// Turns what a query did on built-up results into faults, each with the confidence that such results allow.
import { NodeTable } from '../../awx/node-table.js';
import { isObject, type JsonObject } from '../../base/json.js';
import type { Outline } from '../jq-outline.js';
import { collision, crossProduct } from './clashes.js';
import type { DocsGaps } from './docs-gaps.js';
import { faultOf, isAboutNull, surestOf, type Doubt, type Fault, type Harm } from './fault.js';
import { JobRows } from './job-rows.js';
import { allFields, type Fields } from './result-shape.js';
import { isEdge, outputsOf, recordsOf, type Trial } from './trial.js';
import type { Showing } from './verdict.js';

interface Evidence extends DocsGaps {
  readonly outline: Outline;
  readonly fields: Fields;
  /** Set if the query would work with a list where the docs say a dict, or the other way round. */
  readonly ofShape: Doubt | undefined;
}

const harmsOf = ({ outcome }: Pick<Trial, 'outcome'>): Harm[] => new JobRows().add('', outcome);

export function showingOf(trials: readonly Trial[], evidence: Evidence): Showing {
  const { outline, ofAbsence } = evidence;
  const holding = trials.filter((trial) => !isEdge(trial) && trial.kind !== 'minimal');
  const table = new NodeTable();
  for (const { outcome } of holding) table.add('', outcome);
  const crossed = crossProduct(outline, trials);
  const ofTrial = (trial: Trial, harm: Harm): Fault | undefined => {
    if (harm.kind === 'query-name-collision') return undefined;
    if (harm.kind === 'query-identity-shared')
      return crossed.length > 0 ? undefined : faultOf(harm, [trial], 'sometimes', ofAbsence);
    if (trial.kind === 'second' || trial.kind === 'two-in-list') return undefined;
    if ('endless' in trial.outcome) return faultOf(harm, [trial], 'always');
    if (isEdge(trial)) return ofEdge(trial, harm);
    if (trial.kind === 'minimal') return ofMinimal(trial, harm, trials, evidence);
    return ofFull(trial, harm, table.size > 0, evidence);
  };
  const faults = surestOf([
    ...ofText(outline, trials),
    ...crossed,
    ...trials.flatMap((trial) => harmsOf(trial).flatMap((harm) => ofTrial(trial, harm) ?? [])),
    ...ofSilence(holding, evidence),
    ...collision(holding, table, outline, ofAbsence),
  ]);
  // A field that may not be there makes both the identity and the name null, and once is enough to say so.
  const lacksField = faults.some(({ kind, doubt }) => kind === 'query-identity-null' && doubt);
  const tried = trials.filter((trial) => !isEdge(trial));
  return {
    faults: faults.filter(({ kind, doubt }) => !(lacksField && kind === 'query-name-missing' && doubt)),
    givesNodes: table.size > 0,
    records: tried.flatMap(recordsOf),
    example: tried.find((trial) => outputsOf(trial).length > 0) ?? trials[0],
  };
}

/** An object, a list, or either of them as the fallback for a missing field. */
const NESTED = /^\[[^[\]]*(\[\]\??[^[\]]*)*\]$|\/\/(\{\}|\[\])\)?$/;

/** What the object literal that makes the record lacks or nests, it does for any result. */
function ofText({ record }: Outline, trials: readonly Trial[]): Fault[] {
  if (!record) return [];
  const standIn = (key: string): JsonObject => {
    const members = [...(record.get(key)?.members ?? [['a', { source: '', members: undefined }] as const])];
    return Object.fromEntries(members.map(([name, each]) => [name, each.members || NESTED.test(each.source) ? [] : 1]));
  };
  const output = Object.fromEntries(
    ['name', 'canonical_facts', 'facts'].flatMap((key) => (record.has(key) ? [[key, standIn(key)]] : [])),
  ) as JsonObject;
  return harmsOf({ outcome: { outputs: [output] } }).map((harm) => ({
    ...faultOf(harm, trials.slice(0, 1), harm.consequence === 'report-lost' ? 'sometimes' : 'always'),
    isInText: true,
  }));
}

/** With no resource in the result, a dropped record loses nothing. */
function ofEdge(trial: Trial, harm: Harm): Fault | undefined {
  if (harm.consequence === 'event-discarded') return faultOf({ ...harm, consequence: null }, [trial], 'sometimes');
  // The module may never return its list empty, so only an array that wraps the records is held against the query.
  const isExcused = trial.kind === 'empty-list' && harm.kind === 'query-not-object' && harm.type !== 'array';
  return harm.consequence === 'job-lost' && !isExcused ? faultOf(harm, [trial], 'sometimes') : undefined;
}

function ofFull(trial: Trial, harm: Harm, givesNodes: boolean, evidence: Evidence): Fault {
  const reach = !givesNodes || harm.consequence === 'job-lost' ? 'always' : 'sometimes';
  if (trial.kind === 'shipped') return faultOf(harm, [trial], reach);
  const fault = faultOf(harm, [trial], reach, evidence.ofShape ?? doubtOf(trial, harm, evidence));
  return isAboutNull(harm) ? { ...fault, unknownFields: evidence.unknownFields } : fault;
}

function doubtOf(trial: Trial, harm: Harm, { ofAbsence, outline, fields }: Evidence): Doubt | undefined {
  const records = outputsOf(trial).flat().filter(isObject);
  const isGuessed = (field: string | undefined): boolean =>
    allFields(fields).some(
      ([name, shape]) => name === field && (shape.isOpen || shape.list === 'either') && !shape.isConfirmed,
    );
  switch (harm.kind) {
    case 'query-nested-fact':
      return doubtOfNesting(harm.path, outline, fields);
    case 'query-facts-missing':
      return records.some((record) => !('facts' in record)) ? undefined : ofAbsence;
    case 'query-not-object':
      return records.some((record) => 'canonical_facts' in record) ? undefined : ofAbsence;
    case 'query-identity-missing':
    case 'query-name-missing': {
      const lacksKey = records.some((record) => 'canonical_facts' in record !== 'name' in record);
      return lacksKey && !isAboutNull(harm) ? undefined : ofAbsence;
    }
    case 'query-runtime-error': {
      // A clash with a documented type holds even if the module returns more than its docs list.
      const restsOnSample = ofAbsence?.confidence === 'undecided' || ofAbsence?.code === 'only-sample';
      const isSure = !isGuessed(outline.fields[0]) && !outline.dependsOnValues && !restsOnSample;
      return harm.error.kind === 'type-clash' && isSure ? undefined : ofAbsence;
    }
    default:
      return ofAbsence;
  }
}

/** A field of which nothing is known is tried as an empty object, though it may well be a text. */
function doubtOfNesting(path: string, { literal, fields: read }: Outline, fields: Fields): Doubt | undefined {
  const [column = '', ...key] = path.split('.');
  const member = literal?.get(column)?.members?.get(key.join('.'));
  if (member && (member.members || NESTED.test(member.source))) return undefined;
  const candidates = member?.fields.slice(-1) ?? read;
  const [field] =
    allFields(fields).find(
      ([name, shape]) => candidates.includes(name) && shape.list === 'either' && !shape.fields?.size,
    ) ?? [];
  return field === undefined ? undefined : { code: 'open-field', field, confidence: 'undecided' };
}

/** Only what goes wrong here and not on the full result is the doing of a field that is not always returned. */
function ofMinimal(
  trial: Trial,
  harm: Harm,
  [full]: readonly Trial[],
  { fields, outline }: Evidence,
): Fault | undefined {
  if (!full || harmsOf(full).some(({ kind }) => kind === harm.kind)) return undefined;
  const [field, shape] =
    allFields(fields).find(
      ([each, { condition, example }]) => condition && example !== undefined && outline.fields.includes(each),
    ) ?? [];
  if (field === undefined || !shape?.condition) return undefined;
  const isUnidentified = recordsOf(trial).some(
    ({ name, canonical_facts: identity }) =>
      name === null && isObject(identity) && Object.values(identity).includes(null),
  );
  const doubt: Doubt | undefined = isUnidentified ? { code: 'may-be-absent', confidence: 'suspected' } : undefined;
  return { ...faultOf(harm, [trial], 'sometimes', doubt), optional: { field, condition: shape.condition } };
}

function ofSilence(holding: readonly Trial[], { ofAbsence, ofShape, unknownFields }: Evidence): Fault[] {
  if (holding.some(({ outcome }) => !('outputs' in outcome) || outcome.outputs.length > 0)) return [];
  const harm = { kind: 'query-no-output', consequence: 'record-dropped' } as const;
  return [{ ...faultOf(harm, holding.slice(0, 1), 'always', ofShape ?? ofAbsence), unknownFields }];
}
