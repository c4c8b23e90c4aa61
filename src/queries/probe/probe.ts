import { syntaxDrop } from '../../awx/drop-records.js';
import type { Jq, JqOutcome } from '../../awx/jq/run.js';
import { NodeTable } from '../../awx/node-table.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import type { ModuleDocs } from '../../catalog/modules/docs.js';
import { outlineOf, type Outline } from '../jq-outline.js';
import type { Sample } from '../samples.js';
import { docsGapsOf } from './docs-gaps.js';
import { findingsOf, type ProbeFinding, type Trial } from './findings.js';
import { fieldsOf, type Fields, type Shape } from './result-shape.js';
import { casesFromDocs, EDGE_CASES, type Case } from './trial-results.js';

/** What was learnt by running one query on results of one module. */
export interface Probe {
  readonly outline: Outline;
  readonly findings: readonly ProbeFinding[];
  /** The objects that it gave for results that hold a resource, sound or not. */
  readonly records: readonly JsonObject[];
}

export async function probe(
  jq: Jq,
  program: string,
  docs: ModuleDocs | undefined,
  samples: readonly Sample[],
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
    const all = [...cases, ...EDGE_CASES];
    const outcomes = await jq.run(
      program,
      all.map(({ result }) => JSON.stringify(result)),
    );
    return all.map((each, index) => ({ ...each, outcome: outcomes[index] as JqOutcome }));
  };
  const fields = fieldsOf(docs?.returns ?? {});
  const gaps = docsGapsOf(outline, fields, docs);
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
