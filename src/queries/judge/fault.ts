// What can be wrong with a query, as data. `report/sentences/` puts it in words.
import type { Consequence, DropCause } from '../../awx/drop-records.js';
import type { Severity } from '../../base/diagnostics.js';
import type { Trial } from './trial.js';

/** Each `kind` but `query-name-too-long` is also the id of the rule that reports it. */
export type Cause =
  | DropCause
  /** With `isPartial` it finds some of a result's resources, but not all. */
  | { readonly kind: 'query-no-output'; readonly isPartial?: boolean }
  /** The name and the identity each iterate over `list`, so every pair of its items makes a record. */
  | { readonly kind: 'query-name-collision'; readonly list: string }
  /** `types` is set where the records are of two kinds of resource, and `other` if another action gave the first. */
  | {
      readonly kind: 'query-identity-shared';
      readonly names: readonly string[];
      readonly types?: readonly string[];
      readonly other?: string;
    }
  | { readonly kind: 'query-nested-fact'; readonly path: string }
  | { readonly kind: 'query-false-node'; readonly hasEmptyName: boolean };

/** Whether a value that is not there is the reason for a fault. */
export function isAboutNull(cause: Cause): boolean {
  if (cause.kind === 'query-runtime-error') return cause.error.kind === 'on-null';
  if (cause.kind === 'query-not-object') return cause.type === 'null';
  return cause.kind === 'query-identity-null' || (cause.kind === 'query-name-missing' && cause.isNull);
}

/** A cause with what it costs. The consequence is null if the event held no node to lose. */
export type Harm = Cause & { readonly consequence: Consequence | null };

/**
 * From the surest to the least sure. The first two are proven: with `always` the module gives no node at all, and with
 * `sometimes` it still gives some. Evidence speaks against a query that is `suspected`, and is silent on one that is
 * `undecided`.
 */
export const CONFIDENCES = ['always', 'sometimes', 'suspected', 'undecided'] as const;
export type Confidence = (typeof CONFIDENCES)[number];

/** Why a fault is not proven. */
export type Doubt = { readonly confidence: 'suspected' | 'undecided' } & (
  | { readonly code: 'no-docs' | 'no-return' | 'depends-on-values' | 'may-return-more' }
  | { readonly code: 'open-field' | 'only-sample' | 'in-code' | 'list-or-dict'; readonly field: string }
  | { readonly code: 'own-names' | 'may-be-absent' | 'our-sample' }
  | { readonly code: 'may-be-filtered' | 'no-identifier' | 'no-resource' }
);

/** The fields that a query reads and its module is not known to return, each with the nearest one that it does. */
export interface UnknownFields {
  readonly by: 'code' | 'docs' | 'results';
  readonly fields: readonly { readonly name: string; readonly nearest: string | undefined }[];
}

export type Fault = Harm & {
  readonly confidence: Confidence;
  readonly doubt?: Doubt;
  /** The results that show it. */
  readonly trials: readonly Trial[];
  /** Whether the query's text shows it, whatever the result. */
  readonly isInText?: boolean;
  readonly unknownFields?: UnknownFields;
  /** The field whose absence brings it about, and when the module returns that. */
  readonly optional?: { readonly field: string; readonly condition: string };
  /** Whether it comes from a release of ansible-core that leaves `invocation` out of results. */
  readonly lacksInvocation?: boolean;
};

/** A fault that is proven as `proven` says, unless there is a doubt. */
export function faultOf(harm: Harm, trials: readonly Trial[], proven: 'always' | 'sometimes', doubt?: Doubt): Fault {
  return { ...harm, trials, confidence: doubt?.confidence ?? proven, doubt };
}

/** Whether a fault is proven, and loses something. One such fault makes a query broken. */
export const breaks = ({ consequence, doubt }: Fault): boolean => consequence !== null && doubt === undefined;

/** How each command rates a fault. */
export function severityOf(fault: Fault): Severity {
  if (breaks(fault)) return 'error';
  return fault.consequence && fault.confidence === 'suspected' ? 'warning' : 'info';
}

/** The surest fault of each kind, the worst first. Of two that are as sure, the earlier one stays. */
export function surestOf(faults: readonly Fault[]): Fault[] {
  const rank = ({ consequence, confidence }: Fault): number =>
    (consequence ? 0 : CONFIDENCES.length) + CONFIDENCES.indexOf(confidence);
  return faults
    .toSorted((a, b) => rank(a) - rank(b))
    .filter((fault, index, all) => all.findIndex(({ kind }) => kind === fault.kind) === index);
}
