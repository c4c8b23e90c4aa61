// Tries a query with no real result at hand: on results that are built from the module's docs and code.
import { syntaxDrop } from '../../awx/drop-records.js';
import type { Jq, JqOutcome } from '../../awx/jq/run.js';
import { runShared } from '../../awx/jq/run-shared.js';
import { NodeTable } from '../../awx/node-table.js';
import { asInEvent } from '../../awx/python-values.js';
import { omit, type JsonObject } from '../../base/json.js';
import type { ModuleDocs } from '../../catalog/modules/docs.js';
import type { InferredShape } from '../../catalog/modules/results/inferred-shape.js';
import { outlineOf, type Outline } from '../jq-outline.js';
import { casesFromDocs, EDGE_CASES } from './build-results.js';
import { showingOf } from './docs-faults.js';
import { docsGapsOf } from './docs-gaps.js';
import { faultOf, type Doubt, type Fault } from './fault.js';
import { withInferred } from './inferred-fields.js';
import { fieldsOf, type Fields, type Shape } from './result-shape.js';
import { outputsOf, type Case, type Trial } from './trial.js';
import type { Showing } from './verdict.js';

/** What is known of the results of a module. */
interface KnownResults {
  readonly docs: ModuleDocs | undefined;
  readonly inferred?: InferredShape;
  /** A shipped query follows the module's code where the docs are wrong, so its own sample takes their place. */
  readonly shippedSample?: JsonObject;
  readonly lacksInvocation: boolean;
}

export async function tryOnDocs(jq: Jq, program: string, known: KnownResults): Promise<Showing> {
  const outline = outlineOf(program);
  const error = await jq.compile(program);
  if (error) {
    const faults = [{ ...faultOf(syntaxDrop(error), [], 'always'), isInText: true }];
    return { faults, givesNodes: false, records: [], example: undefined };
  }
  const whole = await tryOnce(jq, program, outline, known, (result) => result);
  if (!known.lacksInvocation) return whole;
  const without = await tryOnce(jq, program, outline, known, (result) => omit(result, 'invocation'));
  const { returns, options } = known.docs ?? {};
  const isOnlyReturned = (name: string): boolean =>
    Object.hasOwn(returns ?? {}, name) &&
    !Object.hasOwn(options ?? {}, name) &&
    !/^(invocation|module_args)$/.test(name);
  const readsNothingElse =
    outline.root === 'invocation' || (outline.fields[0] === 'invocation' && !outline.fields.some(isOnlyReturned));
  const faults = without.faults.map((fault): Fault => {
    const before = whole.faults.find(({ kind }) => kind === fault.kind);
    if (before && !before.doubt && (fault.doubt || before.confidence === fault.confidence)) return before;
    if (!readsNothingElse) return before ? fault : { ...fault, lacksInvocation: true };
    return { ...fault, lacksInvocation: true, ...(fault.doubt && { doubt: undefined, confidence: 'always' }) };
  });
  return { ...whole, givesNodes: without.givesNodes, faults };
}

async function tryOnce(
  jq: Jq,
  program: string,
  outline: Outline,
  { docs, inferred, shippedSample }: KnownResults,
  alter: (result: JsonObject) => JsonObject,
): Promise<Showing> {
  const run = async (cases: readonly Case[]): Promise<Trial[]> => {
    const all = [...cases, ...EDGE_CASES].map((each) => ({ ...each, result: alter(each.result) }));
    const inputs = all.map(({ result }) => JSON.stringify(asInEvent(result)));
    const outcomes = await runShared(jq, program, inputs);
    return all.map((each, index) => ({ ...each, outcome: outcomes[index] as JqOutcome }));
  };
  if (shippedSample) {
    const evidence = { outline, fields: new Map(), ofAbsence: undefined, ofShape: undefined, unknownFields: undefined };
    return showingOf(await run([{ kind: 'shipped', result: shippedSample }]), evidence);
  }
  const fields = withInferred(fieldsOf(docs?.returns ?? {}), inferred);
  const { trials, ofShape } = await tryShapes(run, fields, docs, outline);
  return showingOf(trials, {
    outline,
    fields,
    ofShape,
    ...docsGapsOf(outline, fields, docs, inferred?.isClosed === true),
  });
}

/**
 * Docs often call a list a dict, or leave it open. What they leave open is settled in the query's favour. If the query
 * works only against what they state, a fault is not proven.
 */
async function tryShapes(
  run: (cases: readonly Case[]) => Promise<Trial[]>,
  fields: Fields,
  docs: ModuleDocs | undefined,
  outline: Outline,
): Promise<{ trials: Trial[]; ofShape?: Doubt }> {
  const attempt = (flipped: readonly Shape[]): Promise<Trial[]> => {
    const options = outline.fields.includes('invocation') ? (docs?.options ?? {}) : undefined;
    return run(casesFromDocs(fields, options, (shape) => (shape.list === true) !== flipped.includes(shape)));
  };
  const gives = ([full]: readonly Trial[]): boolean => full !== undefined && outputsOf(full).length > 0;
  const counts = (trials: readonly Trial[]): boolean =>
    gives(trials) && trials[0] !== undefined && new NodeTable().add('', trials[0].outcome).length === 0;

  let trials = await attempt([]);
  const along = (inner: Fields): [string, Shape][] =>
    [...inner]
      .filter(([name]) => outline.fields.includes(name))
      .flatMap((entry) => [entry, ...along(entry[1].fields ?? new Map())]);
  const candidates = along(fields).filter(([, shape]) => shape.example === undefined && !shape.isConfirmed);
  const settled: Shape[] = [];
  for (const [field, shape] of candidates.slice(0, 6)) {
    if (counts(trials)) break;
    const flipped = await attempt([...settled, shape]);
    if (!counts(flipped) && (gives(trials) || !gives(flipped))) continue;
    if (shape.list !== 'either')
      return docs?.vocabulary && !shape.isOpen
        ? { trials }
        : { trials, ofShape: { code: 'list-or-dict', field, confidence: 'suspected' } };
    settled.push(shape);
    trials = flipped;
  }
  return { trials };
}
