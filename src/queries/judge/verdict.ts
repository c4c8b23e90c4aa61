import type { Consequence } from '../../awx/drop-records.js';
import type { JsonObject } from '../../base/json.js';
import type { Outline } from '../jq-outline.js';
import { breaks, surestOf, type Fault } from './fault.js';
import type { RealRun } from './real-run.js';
import { isEdge, type Trial } from './trial.js';

/** What one kind of evidence shows of a query. */
export interface Showing {
  readonly faults: readonly Fault[];
  /** Whether AWX would store a row for some result. */
  readonly givesNodes: boolean;
  /** Objects that the query gave, sound or not. */
  readonly records: readonly JsonObject[];
  /** The first result that gave a record, or else the first that was tried. */
  readonly example: Trial | undefined;
}

/** Neither is set if no result is at hand that suits both queries. */
export interface HeldAgainstShipped {
  /** The shipped sample was written from the module's code and not by the module, so this is never proven. */
  readonly fault?: Fault;
  /** A result on which the query finds as many resources as the shipped one. */
  readonly sharedResult?: JsonObject;
}

/** The judge's answer on one query for one module. `faults` has the surest of each kind, the worst first. */
export interface QueryVerdict extends Showing {
  readonly status: 'works' | 'broken' | 'unproven';
  readonly program: string;
  readonly outline: Outline;
  /** What it did on the module's real results, if there are any. */
  readonly real: RealRun | undefined;
  /** Only for a module that playgraph ships another query for. */
  readonly shipped?: HeldAgainstShipped;
}

/** Real results that hold a resource overrule what was built from the docs, but for what they can't speak of. */
export function verdictOf(
  program: string,
  outline: Outline,
  builtUp: Showing,
  real: RealRun | undefined,
): QueryVerdict {
  const onReal = real?.faults ?? [];
  const isDecided = real !== undefined && (real.givesNodes || onReal.some(({ confidence }) => confidence === 'always'));
  const { givesNodes, records, example } = isDecided ? real : builtUp;
  const faults = [...onReal, ...builtUp.faults.filter((fault) => !isDecided || outlastsRealResults(fault))];
  return withFaults({ status: 'unproven', program, outline, real, givesNodes, records, example, faults: [] }, faults);
}

/** A result that went well does not show that a failure, a second resource or another release would. */
function outlastsRealResults(fault: Fault): boolean {
  if (fault.doubt) return false;
  const losesSomeJobs = fault.consequence === 'job-lost' && fault.confidence === 'sometimes';
  return fault.isInText === true || fault.lacksInvocation === true || losesSomeJobs || fault.trials.some(isEdge);
}

export function withFaults(verdict: QueryVerdict, more: readonly Fault[]): QueryVerdict {
  const faults = surestOf([...verdict.faults, ...more]);
  if (faults.some(breaks)) return { ...verdict, faults, status: 'broken' };
  const isSound = verdict.givesNodes && faults.every(({ consequence }) => consequence === null);
  return { ...verdict, faults, status: isSound ? 'works' : 'unproven' };
}

/** The proven fault that leaves the module without any node, if there is one. */
export const blockingFaultOf = ({ faults }: Pick<Showing, 'faults'>): Fault | undefined =>
  faults.find((fault) => breaks(fault) && fault.confidence === 'always');

/** The proven fault with this consequence, if there is one. */
export const faultThatLoses = ({ faults }: Pick<Showing, 'faults'>, what: Consequence): Fault | undefined =>
  faults.find((fault) => breaks(fault) && fault.consequence === what);

/** Whether it gives nodes on the module's real results, and loses no job on them. */
export const hasRun = ({ real }: QueryVerdict): boolean =>
  real?.givesNodes === true && !real.faults.some(({ consequence }) => consequence === 'job-lost');
