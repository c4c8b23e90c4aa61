import { syntaxDrop } from '../../awx/drop-records.js';
import type { Jq, JqOutcome } from '../../awx/jq/run.js';
import { runShared } from '../../awx/jq/run-shared.js';
import { NodeTable } from '../../awx/node-table.js';
import { asInEvent } from '../../awx/python-values.js';
import { isObject, omit, type Json, type JsonObject } from '../../base/json.js';
import type { ModuleDocs } from '../../catalog/modules/docs.js';
import type { InferredShape } from '../../catalog/modules/results/inferred-shape.js';
import { outlineOf, type Outline } from '../jq-outline.js';
import type { Sample } from '../samples.js';
import { docsGapsOf } from './docs-gaps.js';
import { findingsOf, type ProbeFinding } from './findings.js';
import { withInferred } from './inferred-fields.js';
import { fieldsOf, type Fields, type Shape } from './result-shape.js';
import { casesFromDocs, EDGE_CASES, type Case, type Trial } from './trial-results.js';

/** What was learnt by running one query on results of one module. */
export interface Probe {
  readonly outline: Outline;
  readonly findings: readonly ProbeFinding[];
  /** The objects that it gave for results that hold a resource, sound or not. */
  readonly records: readonly JsonObject[];
  /** The first result that gave a record, or else the first that was tried. */
  readonly example?: Trial;
  /** Whether the module's result has something with an identifier. */
  readonly holdsResource?: boolean;
}

/** What is known of the results of a module. */
interface KnownResults {
  readonly docs: ModuleDocs | undefined;
  readonly inferred?: InferredShape;
  readonly samples: readonly Sample[];
  readonly lacksInvocation: boolean;
}

export async function probe(jq: Jq, program: string, known: KnownResults): Promise<Probe> {
  const whole = await probeOnce(jq, program, known, (result) => result);
  if (!known.lacksInvocation) return whole;
  const without = await probeOnce(jq, program, known, (result) => omit(result, 'invocation'));
  const { fields } = whole.outline;
  const readsNothingElse =
    fields[0] === 'invocation' &&
    fields.every(
      (name) =>
        /^(invocation|module_args)$/.test(name) ||
        !Object.hasOwn(known.docs?.returns ?? {}, name) ||
        Object.hasOwn(known.docs?.options ?? {}, name),
    );
  const findings = without.findings.map((finding) => {
    if (
      whole.findings.some(
        ({ kind, always, unproven }) => kind === finding.kind && always === finding.always && !unproven,
      )
    )
      return finding;
    const isItsDoing = readsNothingElse || !whole.findings.some(({ kind }) => kind === finding.kind);
    const cause = `${finding.cause} From ansible-core 2.21 a result has no invocation, unless inject_invocation is set.`;
    return isItsDoing ? { ...finding, cause, unproven: readsNothingElse ? undefined : finding.unproven } : finding;
  });
  return { ...whole, findings };
}

async function probeOnce(
  jq: Jq,
  program: string,
  { docs, inferred, samples }: KnownResults,
  alter: (result: JsonObject) => JsonObject,
): Promise<Probe> {
  const outline = outlineOf(program);
  const error = await jq.compile(program);
  if (error)
    return {
      outline,
      records: [],
      findings: [{ ...syntaxDrop(error.message), always: true, inputs: [], offset: error.offset }],
    };

  const run = async (cases: readonly Case[]): Promise<Trial[]> => {
    const all = [...cases, ...EDGE_CASES].map((each) => ({ ...each, result: alter(each.result) }));
    const outcomes = await runShared(
      jq,
      program,
      all.map(({ result }) => JSON.stringify(asInEvent(result))),
    );
    return all.map((each, index) => ({ ...each, outcome: outcomes[index] as JqOutcome }));
  };
  const fields = withInferred(fieldsOf(docs?.returns ?? {}), inferred);
  const gaps = docsGapsOf(outline, fields, docs, inferred?.isClosed === true);
  const { trials, otherShape } =
    samples.length > 0
      ? { trials: await run(samples.map((sample) => ({ ...sample, kind: 'sample' }))), otherShape: undefined }
      : await tryShapes(run, fields, docs, outline);
  const outputs = trials
    .filter(({ kind }) => kind !== 'edge')
    .flatMap(({ outcome }): readonly Json[] => ('outputs' in outcome ? outcome.outputs : []));
  return {
    outline,
    findings: findingsOf(trials, { outline, fields, ...gaps, otherShape }),
    records: outputs.filter(isObject),
    example:
      trials.find(({ kind, outcome }) => kind !== 'edge' && 'outputs' in outcome && outcome.outputs.length > 0) ??
      trials[0],
    holdsResource: trials.some(({ result }) =>
      /"(id|uuid|moid|arn|serial)":/.test(JSON.stringify(omit(result, 'invocation'))),
    ),
  };
}

/**
 * Docs often call a list a dict, or leave it open. What they leave open is settled in the query's favour. If the query
 * works only against what they state, a finding is not proven.
 */
async function tryShapes(
  run: (cases: readonly Case[]) => Promise<Trial[]>,
  fields: Fields,
  docs: ModuleDocs | undefined,
  outline: Outline,
): Promise<{ trials: Trial[]; otherShape: string | undefined }> {
  const isFlippable = (name: string, shape: Shape): boolean =>
    outline.fields.includes(name) && shape.example === undefined && !shape.isConfirmed;
  const attempt = (flipped: readonly Shape[]): Promise<Trial[]> =>
    run(
      casesFromDocs(
        fields,
        docs?.options ?? null,
        outline.fields,
        (_, shape) => (shape.list === true) !== flipped.includes(shape),
      ),
    );
  const works = ([full]: readonly Trial[]): boolean =>
    full !== undefined && 'outputs' in full.outcome && full.outcome.outputs.length > 0;
  const counts = (trials: readonly Trial[]): boolean =>
    works(trials) && trials[0] !== undefined && new NodeTable().add('', trials[0].outcome).length === 0;

  let trials = await attempt([]);
  const along = (inner: Fields): [string, Shape][] =>
    [...inner]
      .filter(([name]) => outline.fields.includes(name))
      .flatMap((entry) => [entry, ...along(entry[1].fields ?? new Map())]);
  const candidates = along(fields)
    .filter(([name, shape]) => isFlippable(name, shape))
    .slice(0, 6);
  const settled: Shape[] = [];
  for (const [name, shape] of candidates) {
    if (counts(trials)) break;
    const flipped = await attempt([...settled, shape]);
    if (!counts(flipped) && (works(trials) || !works(flipped))) continue;
    if (shape.list !== 'either') return { trials, otherShape: docs?.vocabulary && !shape.isOpen ? undefined : name };
    settled.push(shape);
    trials = flipped;
  }
  return { trials, otherShape: undefined };
}
